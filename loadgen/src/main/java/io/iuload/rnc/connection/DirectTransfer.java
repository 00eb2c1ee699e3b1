package io.iuload.rnc.connection;

import io.iuload.nas.Filler;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.Uplink;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncInitiatedProcedures;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.UeContexts;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Direct Transfer (8.23) from the core. Where no UEs are simulated, the RNC answers an Identity Request for them. */
public final class DirectTransfer implements RncProcedure {
    private final UeContexts ues;
    private final UplinkNas uplinkNas;
    private final RncInitiatedProcedures initiated;
    private final RncListener listener;
    private final NasReader reader = new NasReader();
    private final Uplink writer = new Uplink();
    private final MutableDirectBuffer filler = new UnsafeBuffer(Filler.uplink(Filler.MAX_OCTETS));

    public DirectTransfer(UeContexts ues, UplinkNas uplinkNas, RncInitiatedProcedures initiated, RncListener listener) {
        this.ues = ues;
        this.uplinkNas = uplinkNas;
        this.initiated = initiated;
        this.listener = listener;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.DIRECT_TRANSFER, this::onTransfer);
        handlers.onStart("direct-transfer", (connection, flags) -> sendIdentity(connection, Identity.IMSI));
        handlers.onCue(Filler.CUE, this::sendFiller);
    }

    private void onTransfer(int connection, RanapPduDecoder pdu) {
        StringView message = pdu.directTransfer().protocolIes().nasPdu();
        if (initiated.startIfCue(connection, message)) {
            return;
        }
        if (listener.hasUes()) {
            listener.onNas(connection, message);
        } else if (reader.wrap(message) == NasType.IDENTITY_REQUEST || reader.type() == NasType.GMM_IDENTITY_REQUEST) {
            sendIdentity(connection, reader.identityWanted());
        }
    }

    private void sendIdentity(int connection, Identity wanted) {
        int ue = ues.of(connection);
        writer.identityResponse(ues.domain(connection), wanted, ues.imsi(ue), Identity.NO_TMSI, ue);
        uplinkNas.send(connection, writer.buffer(), writer.length());
    }

    private void sendFiller(int connection, int octets) {
        uplinkNas.send(connection, filler, Math.max(Filler.MIN_OCTETS, Math.min(octets, Filler.MAX_OCTETS)));
    }
}
