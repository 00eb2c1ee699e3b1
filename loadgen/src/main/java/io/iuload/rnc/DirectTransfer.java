package io.iuload.rnc;

import io.iuload.nas.Filler;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.ranap.DirectTransferIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import io.iuload.table.Column;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Direct Transfer (8.23). Where no UEs are played, it stands in for one that answers an Identity Request. */
final class DirectTransfer {
    private final Rnc rnc;
    private final NasReader reader = new NasReader();
    private final Uplink uplink = new Uplink();
    /** Of a connection: V(SD), the send sequence number of its next uplink message. */
    private final Column sequence;

    private final MutableDirectBuffer filler = new UnsafeBuffer(Filler.uplink(Filler.MAX_OCTETS));

    DirectTransfer(Rnc rnc) {
        this.rnc = rnc;
        sequence = rnc.ues.connections.column();
        rnc.initiatives.add("direct-transfer", (connection, flags) -> sendIdentity(connection, Identity.IMSI));
        rnc.initiatives.addCue(
                Filler.CUE,
                (connection, size) ->
                        send(connection, filler, Math.max(Filler.MIN_OCTETS, Math.min(size, Filler.MAX_OCTETS))));
        rnc.inbox.on(MessageType.DIRECT_TRANSFER, this::onTransfer);
    }

    private void onTransfer(int connection, RanapPduDecoder pdu) {
        StringView message = pdu.directTransfer().protocolIes().nasPdu();
        if (rnc.initiatives.onNas(connection, message)) {
            return;
        }
        if (rnc.observer.hasUes()) {
            rnc.observer.onNas(connection, message);
        } else if (reader.wrap(message) == NasType.IDENTITY_REQUEST || reader.type() == NasType.GMM_IDENTITY_REQUEST) {
            sendIdentity(connection, reader.identityWanted());
        }
    }

    private void sendIdentity(int connection, Identity wanted) {
        int ue = rnc.ues.of(connection);
        uplink.identityResponse(rnc.domain(connection), wanted, rnc.ues.imsi(ue), Identity.NO_TMSI, ue);
        send(connection, uplink.buffer(), uplink.length());
    }

    /** Gives a message its send sequence number. */
    void number(int connection, MutableDirectBuffer message) {
        sequence.set(connection, NasWriter.sequence(message, sequence.get(connection)));
    }

    void send(int connection, MutableDirectBuffer message, int length) {
        number(connection, message);
        Domain domain = rnc.domain(connection);
        int ue = rnc.ues.of(connection);
        DirectTransferIesEncoder ies = rnc.outbox.begin().directTransfer().protocolIes();
        ies.nasPdu(message, 0, length);
        if (domain == Domain.PS) {
            ies.lai().plmnIdentity(rnc.plmn).lac(rnc.identity.lac());
            rnc.location.writeServiceArea(ies.rac(rnc.identity.rac()).sai(), ue);
        }
        rnc.outbox.send(connection);
    }
}
