package io.iuload.cn;

import io.iuload.nas.Directory;
import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasReader;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.Sccp;
import io.iuload.transport.sccp.SccpMessage;
import io.iuload.transport.sccp.WorkerHandoff;
import org.agrona.DirectBuffer;

/**
 * Tells whose a message is, where workers share associations: by its local reference, or by the identity of the UE that
 * opens a connection. Connectionless messages go to all. The ranges are split as {@link Share} splits them.
 */
public final class WorkerSteering implements WorkerLinkMux.Steering, WorkerHandoff.Owners {

    private final int workers;
    private final Identities.Range imsis;
    private final Identities.Range tmsis;
    private final Directory subscribers;
    private final NasReader nas = new NasReader();
    private final SccpMessage sccp = new SccpMessage();
    private final RanapPduDecoder pdu = new RanapPduDecoder();

    public WorkerSteering(Profile profile, int workers) {
        this.workers = workers;
        imsis = profile.identities().imsis();
        tmsis = profile.identities().tmsis();
        subscribers = new Directory(profile.subscribers(), 0, 1);
        pdu.prepare(MessageType.INITIAL_UE_MESSAGE);
    }

    @Override
    public int port(DirectBuffer buffer, int offset, int length) {
        if (M3uaSendBuffer.isRouteStatus(buffer, offset)) {
            return ALL;
        }
        if (!sccp.wrap(buffer, offset + M3uaSendBuffer.PAYLOAD, length - M3uaSendBuffer.PAYLOAD)) {
            return 0;
        }
        if (sccp.isConnectionless()) {
            return ALL;
        }
        if (!sccp.isConnectionRequest()) {
            return share(sccp.destination() - 1L, Sccp.REFERENCES);
        }
        int known = sccp.dataLength() == 0 ? -1 : workerOf(sccp.buffer(), sccp.dataOffset(), sccp.dataLength());
        return known >= 0 ? known : sccp.source() % workers;
    }

    @Override
    public int localPort(DirectBuffer buffer, int offset) {
        return M3uaSendBuffer.workerOf(buffer, offset);
    }

    /** A subscriber keeps to one worker. Any other UE is tied to one only by its paging. */
    @Override
    public int workerOf(DirectBuffer first, int offset, int length) {
        try {
            pdu.wrap(first, offset, length);
            if (pdu.messageType() != MessageType.INITIAL_UE_MESSAGE) {
                return -1;
            }
            nas.wrap(pdu.initialUeMessage().protocolIes().nasPdu());
        } catch (CodecException e) {
            return -1;
        }
        if (nas.tmsi() != Identity.NO_TMSI) {
            return nas.answersPaging() || subscribers.count() > 0
                    ? share(nas.tmsi() % Identities.TMSI_COUNT - tmsis.first(), tmsis.count())
                    : -1;
        }
        int subscriber = subscribers.find(nas.imsi());
        if (subscriber != Directory.UNKNOWN) {
            return subscriber % workers;
        }
        return nas.answersPaging() ? share(Imsi.number(nas.imsi()) - imsis.first(), imsis.count()) : -1;
    }

    private int share(long index, long count) {
        return (int) Math.max(0, Math.min(index / (count / workers), workers - 1));
    }
}
