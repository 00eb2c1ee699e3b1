package io.iuload.transport.sccp;

import static io.iuload.transport.sccp.Addresses.RANAP_SSN;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.profile.Network;
import io.iuload.profile.PointCodeFormat;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Lays SCCP messages out (Q.713) straight into their M3UA frame, and sends them. A caller that must not lose a message
 * reserves room for it first.
 */
final class SccpWriter {
    static final int MAX_SEGMENT = 255;
    /** The data parameter of a CR is 130 octets at most, with its name and length. */
    static final int MAX_CONNECT_DATA = 128;

    private static final int CLASS_1 = 1;
    private static final int CLASS_2 = 2;
    private static final int RETURN_ON_ERROR = 0x80;
    private static final int HOPS = 15;

    private final PointCodeFormat format;
    private MutableDirectBuffer frame = new UnsafeBuffer(0, 0);
    private int start;
    private int at;

    SccpWriter(PointCodeFormat format) {
        this.format = format;
    }

    /** RANAP's comes back if it cannot be delivered. Management's does not (Q.713, 5.1). */
    void unitData(Route route, int subsystem, int sls, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, SccpMessage.UDT)
                .octet(subsystem == RANAP_SSN ? RETURN_ON_ERROR : 0)
                .pointers(3);
        here(pointers).address(route.remote(), subsystem).here(pointers + 1).address(route.local(), subsystem);
        here(pointers + 2).data(data, offset, length).send(route, sls);
    }

    /** Segments go in class 1, which keeps their order. Only the first asks to be returned. */
    void segment(Route route, int sls, int segmentation, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, SccpMessage.XUDT)
                .octet(CLASS_1 | (segmentation < 0 ? RETURN_ON_ERROR : 0))
                .octet(HOPS)
                .pointers(4);
        here(pointers).address(route.remote(), RANAP_SSN).here(pointers + 1).address(route.local(), RANAP_SSN);
        here(pointers + 2)
                .data(data, offset, length)
                .here(pointers + 3)
                .octet(SccpMessage.SEGMENTATION_PARAMETER)
                .octet(4);
        frame.putInt(at, segmentation, BIG_ENDIAN);
        at += 4;
        octet(0).send(route, sls);
    }

    /** Answers unit data from any point code, with its addresses swapped. */
    void answer(M3uaSendBuffer to, int opc, int dpc, SccpMessage message, DirectBuffer data, int length) {
        int pointers = begin(to, SccpMessage.UDT, 2).pointers(3);
        swapAddresses(message, pointers, pointers + 1).here(pointers + 2).data(data, 0, length);
        to.send(opc, dpc, 0, at - start);
    }

    /** Sends unit data back, in the service message of its own type. Long data is cut short. */
    void returned(Route route, int cause, SccpMessage message) {
        int length = Math.min(message.dataLength(), MAX_SEGMENT);
        begin(route, message.type() + 1).octet(cause);
        if (message.type() == SccpMessage.LUDT) {
            // Each pointer has two octets, and counts from the second.
            int pointers = octet(HOPS).octets(0, 8).pointers(0) - 8;
            swapAddresses(message, pointers, pointers + 2).here(pointers + 4).octets(length, 2);
            for (int pointer = pointers; pointer <= pointers + 4; pointer += 2) {
                frame.putByte(pointer, (byte) (frame.getByte(pointer) - 1));
            }
        } else {
            boolean extended = message.type() == SccpMessage.XUDT;
            int pointers = (extended ? octet(HOPS) : this).pointers(0);
            octets(0, extended ? 4 : 3);
            swapAddresses(message, pointers, pointers + 1).here(pointers + 2).octet(length);
        }
        copy(message.buffer(), message.dataOffset(), length).send(route, 0);
    }

    private SccpWriter swapAddresses(SccpMessage message, int calledPointer, int callingPointer) {
        here(calledPointer).data(message.buffer(), message.callingAt() + 1, message.octet(message.callingAt()));
        return here(callingPointer).data(message.buffer(), message.calledAt() + 1, message.octet(message.calledAt()));
    }

    void connectionRequest(Route route, int local, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, header(SccpMessage.CR, local, CLASS_2), 5).pointers(2);
        here(pointers).address(route.remote(), RANAP_SSN);
        here(pointers + 1).octet(SccpMessage.CALLING_PARAMETER).address(route.local(), RANAP_SSN);
        if (length > 0) {
            octet(SccpMessage.DATA_PARAMETER).data(data, offset, length);
        }
        octet(0).send(route, local);
    }

    /** Returns false if the backlog is full. */
    boolean connectionConfirm(Route route, int remote, int local) {
        return begin(route, header(SccpMessage.CC, remote, local), 7)
                .octets(CLASS_2, 2)
                .send(route, local);
    }

    void connectionRefused(Route route, int remote, int cause) {
        begin(route, header(SccpMessage.CREF, remote, cause), 6).send(route, remote);
    }

    void dataForm1(Route route, int remote, int local, boolean more, DirectBuffer data, int offset, int length) {
        writeDataForm1(route, remote, more, data, offset, length).send(route, local);
    }

    SccpWriter writeDataForm1(Route route, int destination, boolean more, DirectBuffer data, int offset, int length) {
        // The segmenting flag, the pointer to the data and their length stand where a source reference would.
        return begin(route, header(SccpMessage.DT1, destination, (more ? 1 : 0) | 1 << 8 | length << 16), 7)
                .copy(data, offset, length);
    }

    void error(Route route, int remote, int cause) {
        begin(route, header(SccpMessage.ERR, remote, cause), 5).send(route, remote);
    }

    SccpWriter writeCopy(Route route, SccpMessage message) {
        return begin(route, 0, 0).copy(message.buffer(), message.start(), message.length());
    }

    /** For a message between workers, which is one long. */
    SccpWriter writeLong(Route route, long value) {
        return begin(route, value, Long.BYTES);
    }

    /** Sends what has been written to another worker, as if the peer had. */
    void sendToWorker(Route route, int worker, boolean isSccp) {
        route.association().sendToWorker(worker, isSccp, route.remotePointCode(), route.localPointCode(), at - start);
    }

    void released(Route route, int remote, int local, int cause) {
        begin(route, header(SccpMessage.RLSD, remote, local), 7)
                .octets(cause, 2)
                .send(route, local);
    }

    void releaseComplete(Route route, int remote, int local) {
        begin(route, header(SccpMessage.RLC, remote, local), 7).send(route, local);
    }

    void inactivityTest(Route route, int remote, int local) {
        // Sequencing and credit mean nothing in class 2.
        begin(route, header(SccpMessage.IT, remote, local), 7)
                .octets(CLASS_2, 4)
                .send(route, local);
    }

    private SccpWriter begin(Route route, int type) {
        return begin(route, type, 1);
    }

    private SccpWriter begin(Route route, long octets, int count) {
        return begin(route.association(), octets, count);
    }

    /** Starts with up to eight octets at once, the first of them in the lowest bits. */
    private SccpWriter begin(M3uaSendBuffer association, long octets, int count) {
        if (frame != association.outgoing()) {
            frame = association.outgoing();
        }
        start = association.nextPayload();
        at = start;
        return octets(octets, count);
    }

    private SccpWriter octets(long octets, int count) {
        frame.putLong(at, octets, LITTLE_ENDIAN);
        at += count;
        return this;
    }

    private static long header(int type, int destination, int source) {
        return type | (long) destination << 8 | (long) source << 32;
    }

    private SccpWriter octet(int value) {
        frame.putByte(at++, (byte) value);
        return this;
    }

    /** Leaves room for pointers, and returns where they are. */
    private int pointers(int count) {
        at += count;
        return at - count;
    }

    private SccpWriter here(int pointer) {
        frame.putByte(pointer, (byte) (at - pointer));
        return this;
    }

    private SccpWriter address(Network.Signalling node, int subsystem) {
        at = Addresses.write(format, node, subsystem, frame, at);
        return this;
    }

    private SccpWriter data(DirectBuffer data, int offset, int length) {
        return octet(length).copy(data, offset, length);
    }

    private SccpWriter copy(DirectBuffer data, int offset, int length) {
        frame.putBytes(at, data, offset, length);
        at += length;
        return this;
    }

    private boolean send(Route route, int sls) {
        return route.association()
                .send(
                        route.localPointCode(),
                        route.remotePointCode(),
                        sls & (M3uaSendBuffer.SLS_VALUES - 1),
                        at - start);
    }
}
