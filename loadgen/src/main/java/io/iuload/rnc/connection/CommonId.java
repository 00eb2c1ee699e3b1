package io.iuload.rnc.connection;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.UeContexts;

/** Common ID (8.16), which tells the RNC the IMSI of a connection's UE. */
public final class CommonId implements RncProcedure {
    private final UeContexts ues;
    private final RncListener listener;

    public CommonId(UeContexts ues, RncListener listener) {
        this.ues = ues;
        this.listener = listener;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.COMMON_ID, this::onCommonId);
    }

    private void onCommonId(int connection, RanapPduDecoder pdu) {
        ues.setImsi(ues.of(connection), Outbox.imsi(pdu.commonId().protocolIes().permanentNasUeId()));
        listener.onProcedureEnded(MessageType.COMMON_ID, connection, Causes.NONE);
    }
}
