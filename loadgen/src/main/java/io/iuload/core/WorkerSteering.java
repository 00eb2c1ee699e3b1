package io.iuload.core;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.link.Switchboard;
import io.iuload.m3ua.Association;
import io.iuload.nas.Imsi;
import io.iuload.nas.Nas;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;
import io.iuload.sccp.Sccp;
import io.iuload.sccp.SccpMessage;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntArrayQueue;

/**
 * Tells whose a message is, where workers share associations: by its local reference, by the identity of the UE that
 * opens a connection, or by who asked. The ranges are split as {@link Core.Share} splits them.
 */
public final class WorkerSteering implements Switchboard.Steering {
    private static final int MOST_ASKERS = 1 << 12;

    private final int workers;
    private final Identities.Range imsis;
    private final SccpMessage sccp = new SccpMessage();
    private final RanapPduDecoder pdu = new RanapPduDecoder();

    /** The workers that await an acknowledge of Reset or Reset Resource, in the order in which they asked. */
    private final IntArrayQueue askers = new IntArrayQueue(MOST_ASKERS, -1);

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
            return isReset(MessageKind.SUCCESSFUL_OUTCOME) ? Math.max(askers.pollInt(), 0) : ALL;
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

    @Override
    public void onSent(int port, DirectBuffer buffer, int offset, int length) {
        if (SccpMessage.isUnitData(buffer.getByte(offset + Association.PAYLOAD))
                && sccp.wrap(buffer, offset + Association.PAYLOAD, length - Association.PAYLOAD)
                && isReset(MessageKind.INITIATING_MESSAGE)) {
            if (askers.size() == MOST_ASKERS - 1) {
                askers.pollInt();
            }
            askers.addInt(port);
        }
    }

    private boolean isReset(MessageKind kind) {
        int head = sccp.dataLength() < 2
                ? -1
                : sccp.buffer().getChar(sccp.dataOffset(), BIG_ENDIAN) - (kind.ordinal() << 13);
        return head == ProcedureCode.RESET || head == ProcedureCode.RESET_RESOURCE;
    }

    private int share(long index, long count) {
        return (int) Math.max(0, Math.min(index / (count / workers), workers - 1));
    }
}
