package io.iuload.rnc;

import io.iuload.nas.Filler;
import io.iuload.nas.Nas;
import io.iuload.profile.Domain;
import io.iuload.ranap.DirectTransferIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Direct Transfer (8.23). The UE behind it answers an Identity Request, and passes cues on. */
final class DirectTransfer {
    private final Rnc rnc;
    private final Nas nas = new Nas();
    private final DirectBuffer filler = new UnsafeBuffer(Filler.uplink(Filler.MAX_OCTETS));

    DirectTransfer(Rnc rnc) {
        this.rnc = rnc;
        rnc.initiatives.add("direct-transfer", (connection, flags) -> sendIdentity(connection));
        rnc.initiatives.addCue(
                Filler.CUE,
                (connection, size) ->
                        send(connection, filler, Math.max(Filler.MIN_OCTETS, Math.min(size, Filler.MAX_OCTETS))));
        rnc.inbox.on(MessageType.DIRECT_TRANSFER, this::onTransfer);
    }

    private void onTransfer(int connection, RanapPduDecoder pdu) {
        StringView message = pdu.directTransfer().protocolIes().nasPdu();
        if (!rnc.initiatives.onNas(connection, message) && Nas.isIdentityRequest(message)) {
            sendIdentity(connection);
        }
    }

    private void sendIdentity(int connection) {
        send(
                connection,
                nas.buffer(),
                nas.identityResponse(rnc.domain(connection), rnc.ues.imsi(rnc.ues.of(connection))));
    }

    private void send(int connection, DirectBuffer message, int length) {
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
