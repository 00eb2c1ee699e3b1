package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.NonSearchingIndication;
import io.iuload.ranap.PagingCause;
import io.iuload.ranap.PagingEncoder;
import io.iuload.ranap.PagingIesEncoder;
import io.iuload.ranap.PermanentNasUeIdEncoder;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RaiEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;
import io.iuload.ranap.TemporaryUeIdEncoder;
import io.iuload.table.Bits;
import java.util.ArrayList;
import java.util.List;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** Paging (8.15), timed until the UE's Initial UE Message. The core repeats it, as the RNC does not. */
public final class Paging implements CoreProcedure {
    private static final int MOST_REPEATS = 100;

    private record Page(Template template, Template.Field imsi, Template.@Nullable Field tmsi, int repeats) {}

    private final Profile profile;
    private final Network network;
    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final Ues ues;
    private final @Nullable SubscriberRegister subscribers;

    /** For each paging step, one for each RNC. */
    private final List<Page> pages = new ArrayList<>();

    /** Of a transaction: its place in {@link #pages}, and how often it has been repeated. */
    private final Bits pageOf;

    private final Bits repeated;

    /** For each flow: the domain in which its first step pages a subscriber, if it does. */
    private final @Nullable Domain[] pagesFirst;

    private final EventCounter repetitions;
    private final @Nullable EventCounter nobodyToPage;
    private final Procedure procedure;

    public Paging(
            Profile profile,
            Network network,
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Ues ues,
            @Nullable SubscriberRegister subscribers) {
        this.profile = profile;
        this.network = network;
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.ues = ues;
        this.subscribers = subscribers;

        procedure = definitions.procedure("paging", ProcedureCode.PAGING).onlyBySteps();
        procedure.guardWith(definitions.timer("paging", "10s"), Causes.NO_ANSWER);
        pageOf = transactions.table().bits(pages::size);
        repeated = transactions.table().bits(MOST_REPEATS + 1);
        pagesFirst = new Domain[profile.flows().size()];
        nobodyToPage = subscribers == null ? null : definitions.event("nobody-to-page");
        repetitions = definitions.event("pagings-repeated");
    }

    @Override
    public void register(Registry registry) {
        registry.step("page", "domain", this::parse);
        procedure.onTimeout(this::onTimeout);
    }

    private Step.Action parse(StepReader reader) {
        reader.opens(procedure, MessageType.PAGING);
        if (subscribers != null) {
            requireImsisOfOneLength(reader);
            if (reader.isAtFirstStep()) {
                pagesFirst[reader.flow()] = reader.domain();
            }
        }
        int first = pages.size();
        network.rncs().forEach(rnc -> pages.add(compile(reader, rnc)));
        return (step, ue, connection) -> {
            if (subscribers != null && !subscribers.choose(ue, step.domain())) {
                return;
            }
            int transaction = transactions.open(procedure, ue, NONE, step);
            pageOf.set(transaction, first + ues.rnc(ue));
            send(transaction, step);
        };
    }

    /** A template has room for IMSIs of one length. */
    private void requireImsisOfOneLength(StepReader reader) {
        int octets = (profile.identities().imsiDigits() + 1) / 2;
        if (profile.subscribers().blocks().stream()
                .anyMatch(block -> (block.imsi().length() + 1) / 2 != octets)) {
            throw reader.error("to be paged, the subscribers' IMSIs must all be as long as those under identities");
        }
    }

    /** A flow that begins by paging a subscriber cannot start while none is registered and idle. That is counted. */
    public boolean hasSomeoneToPage(int flow) {
        Domain domain = pagesFirst[flow];
        if (domain == null || requireNonNull(subscribers).hasIdle(domain)) {
            return true;
        }
        requireNonNull(nobodyToPage).note();
        return false;
    }

    /** A paging for a subscriber who calls by itself meanwhile will not be answered, through no fault of the RNC's. */
    public void giveUp(int ue, Domain domain) {
        int transaction = find(ue, domain);
        if (transaction != NONE) {
            transactions.abandon(transaction);
            flows.fail(ue, Causes.SUBSCRIBER_BUSY);
        }
    }

    private Page compile(StepReader reader, Network.Rnc rnc) {
        Options options = reader.options();
        Domain domain = reader.domain();
        RanapPduEncoder pdu = outbox.begin();
        PagingEncoder paging = pdu.paging();
        PagingIesEncoder ies = paging.protocolIes().cnDomainIndicator(domain.indicator());
        PermanentNasUeIdEncoder identity = ies.permanentNasUeId();
        Template.Field imsiField = pdu.patchNext();
        outbox.imsi(identity, Imsi.pack(0, profile.identities().imsiDigits()));
        Template.Field tmsiField = null;
        // A UE that called in has an IMSI of its own, which would not lead back to its flow.
        if (options.flag("tmsi", domain == Domain.PS) || reader.isAnswering()) {
            if (profile.subscribers().isEmpty()) {
                reader.needsSimulatedRnc("pages by a made-up " + (domain == Domain.CS ? "TMSI" : "P-TMSI")
                        + ", which no real UE answers; for real UEs, add \"subscribers\""
                        + (reader.isAnswering() ? "" : ", or page by IMSI with \"tmsi: false\""));
            }
            TemporaryUeIdEncoder temporary = ies.temporaryUeId();
            tmsiField = pdu.patchNext();
            if (domain == Domain.CS) {
                temporary.tmsi(0);
            } else {
                temporary.pTmsi(0);
            }
        }
        String area = options.get("area", domain == Domain.CS ? "location" : "routing")
                .word("area", List.of("location", "routing", "rnc"));
        if (area.equals("location")) {
            ies.pagingAreaId().lai().plmnIdentity(network.plmn()).lac(rnc.lac());
        } else if (area.equals("routing")) {
            RaiEncoder rai = ies.pagingAreaId().rai();
            rai.lai().plmnIdentity(network.plmn()).lac(rnc.lac());
            rai.rac(rnc.rac());
        }
        String cause = domain == Domain.CS ? "terminating-conversational-call" : "terminating-interactive-call";
        ies.pagingCause(options.get("cause", cause).oneOf(PagingCause.class));
        options.find("searching")
                .ifPresent(node -> ies.nonSearchingIndication(
                        node.bool() ? NonSearchingIndication.SEARCHING : NonSearchingIndication.NON_SEARCHING));
        options.find("drx").ifPresent(node -> ies.drxCycleLengthCoefficient(node.integer(6, 9)));
        if (options.flag("global-cn-id", outbox.sendsGlobalCnId())) {
            outbox.globalCnId(paging.protocolExtensions().globalCnId());
        }
        return new Page(
                pdu.finishTemplate(),
                imsiField,
                tmsiField,
                options.get("repeats", "0").integer(0, MOST_REPEATS));
    }

    private void send(int transaction, Step step) {
        int ue = transactions.flow(transaction);
        Page page = pages.get(pageOf.get(transaction));
        MutableDirectBuffer copy = outbox.load(page.template());
        outbox.imsi(page.imsi(), ues.imsi(ue));
        Template.Field tmsi = page.tmsi();
        if (tmsi != null) {
            tmsi.put(copy, 0, tmsi(ue, step.domain()));
        }
        signalling.sendUnitData(step, ue, ues.route(ue, step.domain()));
    }

    private long tmsi(int ue, Domain domain) {
        int entry = subscribers == null ? NONE : subscribers.entry(ue, domain);
        return subscribers == null || entry == NONE
                ? ues.tmsi(ue, domain)
                : subscribers.contexts().tmsi(entry);
    }

    private void onTimeout(int transaction) {
        if (repeated.add(transaction, 1) > pages.get(pageOf.get(transaction)).repeats()) {
            transactions.timeOut(transaction);
        } else {
            repetitions.note();
            transactions.restartTimer(transaction);
            send(transaction, requireNonNull(transactions.step(transaction)));
        }
    }

    /** The paging of that UE in that domain, if one is going on. */
    int find(int ue, Domain domain) {
        for (int row = transactions.first(ue); row != NONE; row = transactions.next(row)) {
            if (transactions.procedure(row) == procedure
                    && requireNonNull(transactions.step(row)).domain() == domain) {
                return row;
            }
        }
        return NONE;
    }
}
