package io.iuload.cn;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.Causes;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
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
import java.util.ArrayList;
import java.util.List;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** Paging (8.15), timed until the UE's Initial UE Message. The core repeats it, as the RNC does not. */
final class Paging extends Procedure {
    private record Page(Template template, Template.Field imsi, Template.@Nullable Field tmsi, int repeats) {}

    /** For each paging step, one for each RNC. */
    private final List<Page> pages = new ArrayList<>();

    private final int repetitions;

    Paging(CoreNetwork core) {
        super(core, "paging", ProcedureCode.PAGING);
        guardedBy("paging", "10s", Causes.NO_ANSWER);
        repetitions = core.catalog.event("pagings-repeated");
        core.compiler.add("page", "domain", this::parse);
    }

    private Step.Action parse(StepReader reader) {
        reader.opens(this, MessageType.PAGING);
        NasLayer nas = core.nas;
        if (nas != null) {
            nas.onPageStep(reader);
        }
        int first = pages.size();
        core.network.rncs().forEach(rnc -> pages.add(compile(reader, rnc)));
        return (step, ue, connection) -> {
            if (nas != null && !nas.register.choose(ue, step.domain)) {
                return;
            }
            int transaction = transactions.open(this, ue, NONE, step);
            transactions.detail.set(transaction, first + core.ues.rnc.get(ue));
            send(transaction, step);
        };
    }

    private Page compile(StepReader reader, Network.Rnc rnc) {
        Options options = reader.options;
        Domain domain = reader.domain();
        RanapPduEncoder pdu = outbox.begin();
        PagingEncoder paging = pdu.paging();
        PagingIesEncoder ies = paging.protocolIes().cnDomainIndicator(domain.indicator());
        PermanentNasUeIdEncoder identity = ies.permanentNasUeId();
        Template.Field imsiField = pdu.patchNext();
        outbox.imsi(identity, Imsi.pack(0, core.profile.identities().imsiDigits()));
        Template.Field tmsiField = null;
        // A UE that called in has an IMSI of its own, which would not lead back to its flow.
        if (options.flag("tmsi", domain == Domain.PS) || core.compiler.isAnswering()) {
            if (core.profile.subscribers().isEmpty()) {
                reader.needsSimulatedRnc("pages by a made-up " + (domain == Domain.CS ? "TMSI" : "P-TMSI")
                        + ", which no real UE answers; for real UEs, add \"subscribers\""
                        + (core.compiler.isAnswering() ? "" : ", or page by IMSI with \"tmsi: false\""));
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
            ies.pagingAreaId().lai().plmnIdentity(core.network.plmn()).lac(rnc.lac());
        } else if (area.equals("routing")) {
            RaiEncoder rai = ies.pagingAreaId().rai();
            rai.lai().plmnIdentity(core.network.plmn()).lac(rnc.lac());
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
                options.get("repeats", "0").integer(0, 100));
    }

    private void send(int transaction, Step step) {
        int ue = transactions.ue(transaction);
        Page page = pages.get(transactions.detail.get(transaction));
        MutableDirectBuffer copy = outbox.load(page.template());
        outbox.imsi(page.imsi(), core.ues.imsi.get(ue));
        Template.Field tmsi = page.tmsi();
        if (tmsi != null) {
            tmsi.put(copy, 0, tmsi(ue, step.domain));
        }
        step.sendUnitData(ue, CoreNetwork.route(core.ues.rnc.get(ue), step.domain));
    }

    private long tmsi(int ue, Domain domain) {
        NasLayer nas = core.nas;
        int entry = nas == null ? NONE : nas.register.entry(ue, domain);
        return nas == null || entry == NONE ? core.ues.tmsi(ue, domain) : nas.register.contexts.tmsi(entry);
    }

    @Override
    void onTimeout(int transaction) {
        if (transactions.state.add(transaction, 1)
                > pages.get(transactions.detail.get(transaction)).repeats()) {
            super.onTimeout(transaction);
        } else {
            core.stats().note(repetitions);
            transactions.restartTimer(transaction);
            send(transaction, requireNonNull(transactions.step(transaction)));
        }
    }

    /** The paging of that UE in that domain, if one is going on. */
    int find(int ue, Domain domain) {
        for (int row = transactions.first(ue); row != NONE; row = transactions.next(row)) {
            if (transactions.procedure(row) == this && requireNonNull(transactions.step(row)).domain == domain) {
                return row;
            }
        }
        return NONE;
    }
}
