package io.iuload.transport.sccp;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/**
 * Tells which worker a message is for, where workers share a link. One on a connection goes by its local reference,
 * whose range the workers split evenly, and a Connection Request by its UE. A connectionless one concerns them all. It
 * belongs to the worker whose Reset or Reset Resource it answers, and otherwise to the first.
 */
public final class WorkerSteering implements WorkerLinkMux.Steering {
    /** Requests that are never answered are forgotten beyond these many. */
    private static final int MOST_UNANSWERED = 1 << 12;

    private static final int NOBODY = -1;

    private final int workers;
    private final ConnectionOwners owners;
    private final SccpMessage sccp = new SccpMessage();
    private final RanapPduDecoder pdu = new RanapPduDecoder();
    /** The unanswered requests, the newest last: what each is for, and who sent it. */
    private final LongArrayList requests = new LongArrayList(MOST_UNANSWERED, NOBODY);

    private final IntArrayList askers = new IntArrayList(MOST_UNANSWERED, NOBODY);

    public WorkerSteering(int workers, ConnectionOwners owners) {
        this.workers = workers;
        this.owners = owners;
        pdu.prepare(MessageType.RESET_RESOURCE);
        pdu.prepare(MessageType.RESET_RESOURCE_ACKNOWLEDGE);
    }

    @Override
    public int port(DirectBuffer buffer, int offset, int length) {
        if (!wrap(buffer, offset, length)) {
            return 0;
        }
        if (sccp.isConnectionless()) {
            return askerOf(requestKey(buffer, offset, MessageKind.SUCCESSFUL_OUTCOME));
        }
        if (!sccp.isConnectionRequest()) {
            return WorkerPartition.ownerOf(sccp.destination() - 1L, Sccp.REFERENCES, workers);
        }
        int known = sccp.dataLength() == 0
                ? ConnectionOwners.ANY_WORKER
                : owners.workerOf(sccp.buffer(), sccp.dataOffset(), sccp.dataLength());
        return known != ConnectionOwners.ANY_WORKER ? known : sccp.source() % workers;
    }

    @Override
    public boolean concernsAll(DirectBuffer buffer, int offset, int length) {
        return M3uaSendBuffer.isRouteStatus(buffer, offset)
                || (wrap(buffer, offset, length) && sccp.isConnectionless());
    }

    @Override
    public int localPort(DirectBuffer buffer, int offset) {
        return M3uaSendBuffer.workerOf(buffer, offset);
    }

    @Override
    public void onSent(int port, DirectBuffer buffer, int offset, int length) {
        boolean unitData = buffer.getByte(offset + M3uaSendBuffer.PAYLOAD) == SccpMessage.UDT;
        long key = unitData && wrap(buffer, offset, length)
                ? requestKey(buffer, offset, MessageKind.INITIATING_MESSAGE)
                : NOBODY;
        if (key != NOBODY) {
            if (requests.size() == MOST_UNANSWERED) {
                requests.removeAt(0);
                askers.removeAt(0);
            }
            requests.addLong(key);
            askers.addInt(port);
        }
    }

    private boolean wrap(DirectBuffer buffer, int offset, int length) {
        return !M3uaSendBuffer.isRouteStatus(buffer, offset)
                && sccp.wrap(buffer, offset + M3uaSendBuffer.PAYLOAD, length - M3uaSendBuffer.PAYLOAD);
    }

    /** The newest goes first, so that a request that was lost does not take a later one's answer. */
    private int askerOf(long key) {
        int place = key == NOBODY ? NOBODY : requests.lastIndexOf(key);
        if (place == NOBODY) {
            return 0;
        }
        requests.removeAt(place);
        return askers.removeAt(place);
    }

    /** It is the same for a request and its answer: of their two point codes, and the connection that they name. */
    private long requestKey(DirectBuffer buffer, int offset, MessageKind kind) {
        int head = sccp.dataLength() < 2 ? NOBODY : sccp.buffer().getChar(sccp.dataOffset(), BIG_ENDIAN);
        int code = head ^ kind.ordinal() << 13;
        if (code != ProcedureCode.RESET && code != ProcedureCode.RESET_RESOURCE) {
            return NOBODY;
        }
        long opc = buffer.getInt(offset + M3uaSendBuffer.DPC - Integer.BYTES, BIG_ENDIAN);
        long dpc = buffer.getInt(offset + M3uaSendBuffer.DPC, BIG_ENDIAN);
        long route = Math.min(opc, dpc) * 0x9E3779B1L + Math.max(opc, dpc);
        try {
            return (route << 25 | (code == ProcedureCode.RESET ? 1 << 24 : firstConnectionId())) & Long.MAX_VALUE;
        } catch (CodecException e) {
            return NOBODY;
        }
    }

    private int firstConnectionId() {
        pdu.wrap(sccp.buffer(), sccp.dataOffset(), sccp.dataLength());
        return pdu.messageType() == MessageType.RESET_RESOURCE
                ? pdu.resetResource()
                        .protocolIes()
                        .iuSigConIdList()
                        .get(0)
                        .iuSigConIdItem()
                        .iuSigConId()
                : pdu.resetResourceAcknowledge()
                        .protocolIes()
                        .iuSigConIdList()
                        .get(0)
                        .iuSigConIdItem()
                        .iuSigConId();
    }
}
