package io.iuload.rnc.management;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.ErrorIndicationIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncListener;
import io.iuload.table.Table;

/** Error Indication (8.27). One from the core is counted, and never answered. */
public final class ErrorIndication implements RncProcedure {
    private final Outbox outbox;
    private final RncListener listener;

    public ErrorIndication(Outbox outbox, RncListener listener) {
        this.outbox = outbox;
        this.listener = listener;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.ERROR_INDICATION, (connection, pdu) -> count(pdu));
        handlers.onConnectionless(MessageType.ERROR_INDICATION, (route, pdu) -> count(pdu));
        handlers.onStart("error-indication", (connection, flags) -> send(connection));
    }

    private void count(RanapPduDecoder pdu) {
        ErrorIndicationIesDecoder ies = pdu.errorIndication().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        listener.onProcedureEnded(MessageType.ERROR_INDICATION, Table.NONE, cause);
    }

    private void send(int connection) {
        outbox.begin().errorIndication().protocolIes().cause().misc(CauseMisc.UNSPECIFIED_FAILURE);
        outbox.send(connection);
    }
}
