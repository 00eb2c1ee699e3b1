package io.iuload.rnc.management;

import io.iuload.iu.Outbox;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncInitiatedProcedures;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;

/** Overload Control (8.25). Told that the core is overloaded, the RNC starts nothing of its own for TinTR. */
public final class Overload implements RncProcedure {
    private final RncIdentity identity;
    private final Outbox outbox;
    private final UeContexts ues;
    private final RncInitiatedProcedures initiated;
    private final long tinTrNanos;

    public Overload(
            RncSettings settings,
            RncIdentity identity,
            Outbox outbox,
            UeContexts ues,
            RncInitiatedProcedures initiated) {
        this.identity = identity;
        this.outbox = outbox;
        this.ues = ues;
        this.initiated = initiated;
        tinTrNanos = settings.timerNanos("tintr", "1s");
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onConnectionless(MessageType.OVERLOAD, (route, pdu) -> initiated.suspend(tinTrNanos));
        handlers.onStart("overload", (connection, flags) -> send(ues.route(connection)));
    }

    private void send(int route) {
        identity.write(outbox.begin().overload().protocolIes().numberOfSteps(1).globalRncId());
        outbox.sendUnitData(route);
    }
}
