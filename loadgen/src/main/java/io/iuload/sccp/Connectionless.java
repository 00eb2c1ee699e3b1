package io.iuload.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Protocol class 0 (Q.714, clause 4): unit data with its segmentation and returns, and subsystem management (5.3). */
final class Connectionless {
    /** Leaves room for two global titles within MTP3's 272 octets. */
    private static final int SEGMENT = 200;

    private static final int MAX_SEGMENTS = 16;
    private static final int FIRST = 0x80;
    private static final int UNEQUIPPED_USER = 4;
    private static final int ALLOWED = 1;
    private static final int PROHIBITED = 2;
    private static final int STATUS_TEST = 3;
    private static final long T_STAT_INFO = TimeUnit.SECONDS.toNanos(5);

    private final Route[] routes;
    private final SccpMessage in;
    private final SccpWriter out;
    private final boolean[] prohibited;
    private final UnsafeBuffer management = new UnsafeBuffer(new byte[8]);

    /** One message is put together at a time: the segments of class 1 come in order, and long ones are rare. */
    private final UnsafeBuffer whole = new UnsafeBuffer(new byte[MAX_SEGMENTS * SccpWriter.MAX_SEGMENT]);

    private int wholeLength;
    private int nextSegment = -1;
    private int reference;
    private long lastTest;

    Connectionless(Route[] routes, SccpMessage in, SccpWriter out) {
        this.routes = routes;
        this.in = in;
        this.out = out;
        prohibited = new boolean[routes.length];
    }

    static boolean fits(int length) {
        return length <= MAX_SEGMENTS * SEGMENT;
    }

    boolean send(int route, DirectBuffer data, int offset, int length) {
        reference++;
        if (length <= SccpWriter.MAX_SEGMENT) {
            return out.unitData(routes[route], SccpWriter.RANAP_SSN, reference, data, offset, length);
        }
        boolean sent = true;
        for (int done = 0; done < length; done += SEGMENT) {
            int segmentation = ((done == 0 ? FIRST : 0) | (length - done - 1) / SEGMENT) << 24 | (reference & 0xFFFFFF);
            sent &= out.segment(
                    routes[route], reference, segmentation, data, offset + done, Math.min(SEGMENT, length - done));
        }
        return sent;
    }

    /** Returns whether the user got a PDU. */
    boolean receive(int route, SccpUser user) {
        boolean ours = !routes[route].association().isCopy();
        if (in.type == SccpMessage.UDTS || in.type == SccpMessage.XUDTS) {
            if (ours) {
                user.onReturned(route, in.returnCause);
            }
        } else if (in.subsystem == SccpWriter.MANAGEMENT_SSN) {
            manage(route, ours);
        } else if (in.subsystem != SccpWriter.RANAP_SSN && in.subsystem != 0) {
            if (in.returnOnError && ours) {
                out.returned(routes[route], UNEQUIPPED_USER, in);
            }
        } else if (!in.segmented) {
            user.onUnitData(route, in.buffer, in.dataOffset, in.dataLength);
            return true;
        } else if (reassemble()) {
            user.onUnitData(route, whole, 0, wholeLength);
            return true;
        }
        return false;
    }

    /** A segment that is out of turn loses its message. */
    private boolean reassemble() {
        int remaining = in.segmentation >>> 24 & 0x0F;
        int place = remaining << 24 | (in.segmentation & 0xFFFFFF);
        if (in.segmentation >>> 24 >= FIRST) {
            wholeLength = 0;
        } else if (place != nextSegment) {
            return false;
        }
        whole.putBytes(wholeLength, in.buffer, in.dataOffset, in.dataLength);
        wholeLength += in.dataLength;
        nextSegment = remaining == 0 ? -1 : place - (1 << 24);
        return remaining == 0;
    }

    private void manage(int route, boolean answering) {
        if (in.dataLength < 5 || (in.buffer.getByte(in.dataOffset + 1) & 0xFF) != SccpWriter.RANAP_SSN) {
            return;
        }
        int format = in.buffer.getByte(in.dataOffset);
        if (format == STATUS_TEST && answering) {
            send(route, ALLOWED, routes[route].localPointCode());
        }
        int affected = in.buffer.getChar(in.dataOffset + 2, LITTLE_ENDIAN) & 0x3FFF;
        for (int i = 0; i < routes.length && (format == ALLOWED || format == PROHIBITED); i++) {
            prohibited[i] = routes[i].remotePointCode() == affected ? format == PROHIBITED : prohibited[i];
        }
    }

    private void send(int route, int format, int pointCode) {
        management.putLong(0, format | SccpWriter.RANAP_SSN << 8 | (long) pointCode << 16, LITTLE_ENDIAN);
        out.unitData(routes[route], SccpWriter.MANAGEMENT_SSN, 0, management, 0, 5);
    }

    /** Asks after the subsystems that are prohibited. */
    void poll(long now) {
        if (now - lastTest < T_STAT_INFO && lastTest != 0) {
            return;
        }
        lastTest = now;
        for (int route = 0; route < routes.length; route++) {
            if (prohibited[route]) {
                send(route, STATUS_TEST, routes[route].remotePointCode());
            }
        }
    }

    boolean isProhibited(int route) {
        return prohibited[route];
    }
}
