package io.iuload.ue;

import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Catalog;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.StringView;
import io.iuload.rnc.Uu;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Hands what reaches a UE to the procedure that registered for it. */
final class Inbox implements Uu.Terminals {
    interface Handler {
        void onMessage(int leg, NasReader message);
    }

    private final UeSimulator ues;
    private final NasReader reader = new NasReader();
    private final @Nullable Handler[] handlers = new Handler[NasType.COUNT];
    private final Catalog.Rule malformed;

    Inbox(UeSimulator ues) {
        this.ues = ues;
        malformed = ues.catalog.rule("malformed-nas", "TS 24.008, 8.5");
        on((leg, message) -> {}, NasType.MM_INFORMATION, NasType.GMM_INFORMATION);
        on((leg, message) -> onStatus(leg, message.cause()), NasType.MM_STATUS, NasType.GMM_STATUS, NasType.SM_STATUS);
    }

    void on(Handler handler, NasType... types) {
        Stream.of(types).forEach(type -> handlers[type.ordinal()] = handler);
    }

    @Override
    public void onNas(int leg, StringView nas) {
        NasType type = reader.wrap(nas);
        Handler handler = handlers[type.ordinal()];
        if (type == NasType.MALFORMED) {
            blame(leg, malformed);
        } else if (handler == null || type.domain() != Contexts.domain(leg)) {
            unexpected();
        } else {
            handler.onMessage(leg, reader);
        }
    }

    /** The network could not use a message, so no answer to it will come. */
    private void onStatus(int leg, int cause) {
        if (ues.flows.waits.pending(leg) == null) {
            unexpected();
        } else {
            ues.flows.waits.fail(leg, cause);
        }
    }

    /** Ends the procedure that an answer is for. Without one the answer is counted as unexpected. */
    boolean answer(int leg, Procedure procedure) {
        boolean awaited = ues.flows.waits.succeed(leg, procedure);
        if (!awaited) {
            unexpected();
        }
        return awaited;
    }

    void blame(int leg, Catalog.Rule rule) {
        if (ues.census.blame(rule)) {
            onEvidence(leg);
        }
    }

    @Override
    public void onEvidence(int leg) {
        if (ues.legs.isConnected(leg)) {
            ues.history.attribute(ues.legs.flow.get(leg));
        }
    }

    @Override
    public void onMessage(int leg, boolean sent, DirectBuffer pdu, int offset, int length) {
        ues.history.onMessage(ues.legs.flow.get(leg), sent, Contexts.domain(leg).ordinal(), pdu, offset, length);
    }

    void unexpected() {
        ues.census.unexpected.count(MessageType.DIRECT_TRANSFER, Reason.UNEXPECTED_NAS);
    }

    @Override
    public void onPaging(Uu cell, Domain domain, long imsi) {
        ues.paging.onPaging(cell, domain, imsi);
    }

    @Override
    public boolean hasKeys(int leg, StringView integrityKey, @Nullable StringView cipherKey) {
        return ues.authentication.checkKeys(leg, integrityKey, cipherKey);
    }

    @Override
    public void onSecured(int leg) {
        ues.calls.onServiceGranted(leg);
        ues.sessions.onServiceGranted(leg);
        ues.paging.onServed(leg);
    }

    @Override
    public void onRabsAssigned(int leg) {
        ues.paging.onServed(leg);
        ues.calls.onChannel(leg);
    }

    @Override
    public void onReleased(int leg, int cause, boolean commanded) {
        ues.connections.onReleased(leg, cause, commanded);
    }
}
