package io.iuload.core;

import io.iuload.link.Switchboard;
import io.iuload.m3ua.Association;
import io.iuload.nas.Imsi;
import io.iuload.nas.Nas;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import io.iuload.sccp.Sccp;
import io.iuload.sccp.SccpMessage;
import org.agrona.DirectBuffer;

/**
 * Tells whose a message is, where workers share associations: by its local reference, or by the identity of the UE that
 * opens a connection. Connectionless messages go to all. The ranges are split as {@link Core.Share} splits them.
 */
public final class WorkerSteering implements Switchboard.Steering {

    private final int workers;
    private final Identities.Range imsis;
    private final SccpMessage sccp = new SccpMessage();
    private final RanapPduDecoder pdu = new RanapPduDecoder();

    public WorkerSteering(Profile profile, int workers) {
        this.workers = workers;
        imsis = profile.identities().imsis();
        pdu.prepare(MessageType.INITIAL_UE_MESSAGE);
    }

    @Override
    public int port(DirectBuffer buffer, int offset, int length) {
        if (!sccp.wrap(buffer, offset + Association.PAYLOAD, length - Association.PAYLOAD)) {
            return 0;
        }
        if (sccp.isConnectionless()) {
            return ALL;
        }
        if (!sccp.isConnectionRequest()) {
            return share(sccp.destination() - 1L, Sccp.REFERENCES);
        }
        int paged = pagedBy();
        return paged >= 0 ? paged : sccp.source() % workers;
    }

    private int pagedBy() {
        try {
            StringView nas = pdu.wrap(sccp.buffer(), sccp.dataOffset(), sccp.dataLength())
                    .initialUeMessage()
                    .protocolIes()
                    .nasPdu();
            if (!Nas.answersPaging(nas)) {
                return -1;
            }
            long tmsi = Nas.tmsi(nas);
            return tmsi != Nas.NO_TMSI
                    ? share(tmsi % Ues.TMSI_COUNT, Ues.TMSI_COUNT)
                    : share(Imsi.number(Nas.imsi(nas)) - imsis.first(), imsis.count());
        } catch (CodecException e) {
            return -1;
        }
    }

    private int share(long index, long count) {
        return (int) Math.max(0, Math.min(index / (count / workers), workers - 1));
    }
}
