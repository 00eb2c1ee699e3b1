package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Downlink;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.StringView;
import io.iuload.table.Column;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The core's end of TS 24.008. Only a profile with subscribers has one, so that others pay nothing for it. */
final class NasLayer {
    /** Returns false if the message is none of its business. */
    interface Handler {
        boolean onMessage(int connection, NasReader message);
    }

    static final List<String> STEPS =
            List.of("identify", "authenticate", "accept", "reject", "serve", "offer-call", "clear-call");

    final Downlink downlink = new Downlink();
    final Register register;
    final Service service;
    final Identification identification;
    final Mobility mobility;
    final CallControl calls;
    final SessionManagement sessions;

    private final CoreNetwork core;
    private final NasReader reader = new NasReader();
    private final @Nullable Handler[] handlers = new Handler[NasType.COUNT];
    /** Of a UE: the send sequence number of its last message, plus one. */
    private final Column lastNumber;
    /** For each flow: the domain in which its first step pages, if it does. */
    private final @Nullable Domain[] pagesFirst;

    private final int duplicates;
    private final int malformed;
    private final int nobodyToPage;

    @SuppressWarnings("NullAway") // The parts keep the layer, and use only those made before them.
    NasLayer(CoreNetwork core) {
        this.core = core;
        lastNumber = core.ues.table.column();
        pagesFirst = new Domain[core.profile.flows().size()];
        duplicates = core.catalog.event("nas-duplicates");
        malformed = core.catalog.event("nas-malformed");
        nobodyToPage = core.catalog.event("nobody-to-page");
        core.outbox.prepare(MessageType.DIRECT_TRANSFER);
        register = new Register(core);
        service = new Service(core, this);
        identification = new Identification(core, this);
        mobility = new Mobility(core, this);
        new Authentication(core, this);
        calls = new CallControl(core, this);
        sessions = new SessionManagement(core, this);
    }

    /** Null without subscribers, and then its steps are refused. */
    static @Nullable NasLayer of(CoreNetwork core) {
        if (!core.profile.subscribers().isEmpty()) {
            return new NasLayer(core);
        }
        STEPS.forEach(name -> core.compiler.add(name, "", reader -> {
            throw reader.error("\"" + name + "\" needs the UEs' IMSIs and keys: add \"subscribers\" to the profile");
        }));
        return null;
    }

    void on(Handler handler, NasType... types) {
        Stream.of(types).forEach(type -> handlers[type.ordinal()] = handler);
    }

    /** A step that pages is being compiled. A template has room for IMSIs of one length. */
    void onPageStep(StepReader step) {
        int octets = (core.profile.identities().imsiDigits() + 1) / 2;
        if (core.profile.subscribers().blocks().stream()
                .anyMatch(block -> (block.imsi().length() + 1) / 2 != octets)) {
            throw step.error("to be paged, the subscribers' IMSIs must all be as long as those under identities");
        }
        if (core.compiler.isAtFirstStep()) {
            pagesFirst[core.compiler.flow()] = step.domain();
        }
    }

    /** A flow that begins by paging cannot start while no registered UE is idle. */
    boolean admits(int flow) {
        Domain domain = pagesFirst[flow];
        boolean possible = domain == null || register.hasIdle(domain);
        if (!possible) {
            core.stats().note(nobodyToPage);
        }
        return possible;
    }

    /** The UE that this first message may be an answer from, or {@link Table#NONE}. */
    int findPaged(NasReader message, Domain domain) {
        if (!message.answersPaging()) {
            return NONE;
        }
        int entry = register.find(message, domain);
        if (entry != NONE && core.procedures.paging.find(register.user(entry), domain) != NONE) {
            return register.user(entry);
        }
        int ue = core.ues.find(message);
        return register.entry(ue, domain) == NONE ? ue : NONE;
    }

    /** A flow has taken the connection that began with this message. */
    void onOpened(int connection, NasReader message) {
        int ue = core.connections.ue(connection);
        if (core.connections.domain(connection) == Domain.CS) {
            lastNumber.set(ue, message.sequenceNumber() + 1);
        }
        identification.learn(connection, message);
        mobility.onOpened(connection, message);
    }

    /** Returns whether the message has been dealt with. */
    boolean onNas(int connection, StringView nas) {
        NasType type = reader.wrap(nas);
        int ue = core.connections.ue(connection);
        Domain domain = core.connections.domain(connection);
        if (domain == Domain.CS && reader.sequenceNumber() != NasReader.ABSENT) {
            // A UE sends its last message again after a change of channel (TS 24.007, 11.2.3.2.3).
            if (lastNumber.get(ue) == reader.sequenceNumber() + 1) {
                core.stats().note(duplicates);
                return true;
            }
            lastNumber.set(ue, reader.sequenceNumber() + 1);
        }
        if (type == NasType.MALFORMED) {
            core.stats().note(malformed);
        }
        Handler handler = handlers[type.ordinal()];
        return handler != null && type.domain() == domain && handler.onMessage(connection, reader);
    }

    /** Puts the message into the outbox, in a Direct Transfer. */
    void load(NasWriter message) {
        core.outbox
                .begin()
                .directTransfer()
                .protocolIes()
                .nasPdu(message.buffer(), 0, message.length())
                .sapi(Sapi.SAPI_0);
    }

    void send(int connection, NasWriter message) {
        load(message);
        core.outbox.send(connection);
    }

    /** Ends the transaction that a message answers. Returns whether there was one. */
    boolean answer(Procedure procedure, int connection, int cause) {
        int transaction = core.transactions.find(procedure, connection);
        if (transaction != NONE) {
            core.transactions.end(transaction, cause);
        }
        return transaction != NONE;
    }
}
