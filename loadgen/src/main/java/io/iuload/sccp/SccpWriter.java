package io.iuload.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.m3ua.Association;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Lays SCCP messages out (Q.713) straight into their M3UA frame, and sends them. */
final class SccpWriter {
    static final int MAX_SEGMENT = 255;

    /** The data parameter of a CR is 130 octets at most, with its name and length. */
    static final int MAX_CONNECT_DATA = 128;

    private static final int RANAP_SSN = 142;

    /** Route on the subsystem number, with it and a point code present. */
    private static final int ADDRESS_INDICATOR = 0x43;

    private static final int ADDRESS = 5;
    private static final int CLASS_2 = 2;
    private static final int SLS_MASK = 0x0F;

    private MutableDirectBuffer frame = new UnsafeBuffer(0, 0);
    private int at;

    boolean unitData(Route route, int sls, DirectBuffer data, int offset, int length) {
        begin(route, SccpMessage.UDT).octet(0).octet(3).octet(2 + ADDRESS).octet(1 + 2 * ADDRESS);
        address(route.remotePointCode()).address(route.localPointCode());
        return data(data, offset, length).send(route, sls);
    }

    boolean connectionRequest(Route route, int local, DirectBuffer data, int offset, int length) {
        begin(route, SccpMessage.CR).reference(local).octet(CLASS_2).octet(2).octet(1 + ADDRESS);
        address(route.remotePointCode()).octet(SccpMessage.CALLING_PARAMETER).address(route.localPointCode());
        if (length > 0) {
            octet(SccpMessage.DATA_PARAMETER).data(data, offset, length);
        }
        return octet(0).send(route, local);
    }

    void connectionConfirm(Route route, int remote, int local) {
        begin(route, SccpMessage.CC)
                .reference(remote)
                .reference(local)
                .octet(CLASS_2)
                .octet(0)
                .send(route, local);
    }

    void connectionRefused(Route route, int remote, int cause) {
        begin(route, SccpMessage.CREF).reference(remote).octet(cause).octet(0).send(route, remote);
    }

    boolean dataForm1(Route route, int remote, int local, boolean more, DirectBuffer data, int offset, int length) {
        begin(route, SccpMessage.DT1).reference(remote).octet(more ? 1 : 0).octet(1);
        return data(data, offset, length).send(route, local);
    }

    void released(Route route, int remote, int local, int cause) {
        begin(route, SccpMessage.RLSD)
                .reference(remote)
                .reference(local)
                .octet(cause)
                .octet(0)
                .send(route, local);
    }

    void releaseComplete(Route route, int remote, int local) {
        begin(route, SccpMessage.RLC).reference(remote).reference(local).send(route, local);
    }

    void inactivityTest(Route route, int remote, int local) {
        begin(route, SccpMessage.IT).reference(remote).reference(local).octet(CLASS_2);
        // Sequencing and credit mean nothing in class 2.
        octet(0).octet(0).octet(0).send(route, local);
    }

    private SccpWriter begin(Route route, int type) {
        if (frame != route.association().frame()) {
            frame = route.association().frame();
        }
        at = Association.PAYLOAD;
        return octet(type);
    }

    private SccpWriter octet(int value) {
        frame.putByte(at++, (byte) value);
        return this;
    }

    private SccpWriter reference(int value) {
        frame.putInt(at, value, LITTLE_ENDIAN);
        at += 3;
        return this;
    }

    private SccpWriter address(int pointCode) {
        return octet(ADDRESS - 1)
                .octet(ADDRESS_INDICATOR)
                .octet(pointCode)
                .octet(pointCode >>> 8)
                .octet(RANAP_SSN);
    }

    private SccpWriter data(DirectBuffer data, int offset, int length) {
        octet(length);
        frame.putBytes(at, data, offset, length);
        at += length;
        return this;
    }

    private boolean send(Route route, int sls) {
        return route.association()
                .send(route.localPointCode(), route.remotePointCode(), sls & SLS_MASK, at - Association.PAYLOAD);
    }
}
