package io.iuload.sccp;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.m3ua.Association;
import io.iuload.profile.Network;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Lays SCCP messages out (Q.713) straight into their M3UA frame, and sends them. */
final class SccpWriter {
    static final int MAX_SEGMENT = 255;

    /** The data parameter of a CR is 130 octets at most, with its name and length. */
    static final int MAX_CONNECT_DATA = 128;

    static final int RANAP_SSN = 142;
    static final int MANAGEMENT_SSN = 1;

    /** Route on the subsystem number, with it and a point code present. */
    private static final int BY_SUBSYSTEM = 0x43;

    /** Route on a global title that has a translation type, a numbering plan and a nature of address. */
    private static final int BY_TITLE = 0x12;

    private static final int E164_ODD = 0x11;
    private static final int INTERNATIONAL = 4;
    private static final int CLASS_1 = 1;
    private static final int CLASS_2 = 2;
    private static final int HOPS = 15;
    private static final int SLS_MASK = 0x0F;

    private MutableDirectBuffer frame = new UnsafeBuffer(0, 0);
    private int start;
    private int at;

    boolean unitData(Route route, int subsystem, int sls, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, SccpMessage.UDT).octet(0).pointers(3);
        here(pointers).address(route.remote(), subsystem).here(pointers + 1).address(route.local(), subsystem);
        return here(pointers + 2).data(data, offset, length).send(route, sls);
    }

    /** Segments go in class 1, which keeps their order. */
    boolean segment(Route route, int sls, int segmentation, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, SccpMessage.XUDT).octet(CLASS_1).octet(HOPS).pointers(4);
        here(pointers).address(route.remote(), RANAP_SSN).here(pointers + 1).address(route.local(), RANAP_SSN);
        here(pointers + 2)
                .data(data, offset, length)
                .here(pointers + 3)
                .octet(SccpMessage.SEGMENTATION_PARAMETER)
                .octet(4);
        frame.putInt(at, segmentation, BIG_ENDIAN);
        at += 4;
        return octet(0).send(route, sls);
    }

    /** Sends unit data back, with its addresses swapped. */
    void returned(Route route, int cause, SccpMessage message) {
        int pointers = begin(route, SccpMessage.UDTS).octet(cause).pointers(3);
        here(pointers).data(message.buffer, message.callingAt + 1, message.octet(message.callingAt));
        here(pointers + 1).data(message.buffer, message.calledAt + 1, message.octet(message.calledAt));
        here(pointers + 2)
                .data(message.buffer, message.dataOffset, message.dataLength)
                .send(route, 0);
    }

    boolean connectionRequest(Route route, int local, DirectBuffer data, int offset, int length) {
        int pointers = begin(route, header(SccpMessage.CR, local, CLASS_2), 5).pointers(2);
        here(pointers).address(route.remote(), RANAP_SSN);
        here(pointers + 1).octet(SccpMessage.CALLING_PARAMETER).address(route.local(), RANAP_SSN);
        if (length > 0) {
            octet(SccpMessage.DATA_PARAMETER).data(data, offset, length);
        }
        return octet(0).send(route, local);
    }

    void connectionConfirm(Route route, int remote, int local) {
        begin(route, header(SccpMessage.CC, remote, local), 7)
                .octets(CLASS_2, 2)
                .send(route, local);
    }

    void connectionRefused(Route route, int remote, int cause) {
        begin(route, header(SccpMessage.CREF, remote, cause), 6).send(route, remote);
    }

    boolean dataForm1(Route route, int remote, int local, boolean more, DirectBuffer data, int offset, int length) {
        // The segmenting flag, the pointer to the data and their length stand where a source reference would.
        begin(route, header(SccpMessage.DT1, remote, (more ? 1 : 0) | 1 << 8 | length << 16), 7);
        return copy(data, offset, length).send(route, local);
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

    /** Starts with up to eight octets at once, the first of them in the lowest bits. */
    private SccpWriter begin(Route route, long octets, int count) {
        Association association = route.association();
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
        String title = node.globalTitle();
        if (title.isEmpty() || subsystem == MANAGEMENT_SSN) {
            return octets(4 | BY_SUBSYSTEM << 8 | (node.pointCode() & 0xFFFFL) << 16 | (long) subsystem << 32, 5);
        }
        octet(5 + (title.length() + 1) / 2)
                .octet(BY_TITLE)
                .octet(subsystem)
                .octet(0)
                .octet(E164_ODD + 1 - title.length() % 2)
                .octet(INTERNATIONAL);
        for (int i = 0; i < title.length(); i += 2) {
            octet((title.charAt(i) & 0xF) | (i + 1 < title.length() ? title.charAt(i + 1) << 4 : 0));
        }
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
        return route.association().send(route.localPointCode(), route.remotePointCode(), sls & SLS_MASK, at - start);
    }
}
