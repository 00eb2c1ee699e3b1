package io.iuload.sccp;

import io.iuload.m3ua.Association;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Protocol class 0 (Q.714, clause 4): RANAP's unit data, with its segmentation and returns. */
final class Connectionless {
    /** Leaves room for two global titles within MTP3's 272 octets. */
    private static final int SEGMENT = 200;

    private static final int MAX_SEGMENTS = 16;
    private static final int FIRST = 0x80;
    private static final int UNEQUIPPED_USER = 4;

    private final SccpWriter out;
    private final SccpCounts counts;
    /** One message is put together at a time: the segments of class 1 come in order, and long ones are rare. */
    private final UnsafeBuffer whole = new UnsafeBuffer(new byte[MAX_SEGMENTS * SccpWriter.MAX_SEGMENT]);

    private int wholeLength;
    private int nextSegment = -1;
    private int reference;

    Connectionless(SccpWriter out, SccpCounts counts) {
        this.out = out;
        this.counts = counts;
    }

    /** Sends all of it and returns null, or else sends none of it and returns why. */
    SccpCounts.@Nullable Loss send(Route route, DirectBuffer data, int offset, int length) {
        if (length > MAX_SEGMENTS * SEGMENT) {
            return SccpCounts.Loss.TOO_LONG;
        }
        if (!route.association().reserve((1 + length / SEGMENT) * Association.LONGEST_MESSAGE)) {
            return SccpCounts.Loss.LINK_FULL;
        }
        reference++;
        if (length <= SccpWriter.MAX_SEGMENT) {
            out.unitData(route, Addresses.RANAP_SSN, reference, data, offset, length);
            return null;
        }
        for (int done = 0; done < length; done += SEGMENT) {
            int segmentation = ((done == 0 ? FIRST : 0) | (length - done - 1) / SEGMENT) << 24 | (reference & 0xFFFFFF);
            out.segment(route, reference, segmentation, data, offset + done, Math.min(SEGMENT, length - done));
        }
        return null;
    }

    /** The subsystem is the called one, or 0 where the address has none. */
    void receive(int routeIndex, Route route, int subsystem, SccpMessage in, SccpUser user) {
        boolean ours = !route.association().link().isCopy();
        if (in.isReturned()) {
            if (ours) {
                counts.note(route, SccpEvent.returned(in.cause()));
            }
        } else if (subsystem != Addresses.RANAP_SSN && subsystem != 0) {
            if (in.returnsOnError() && ours) {
                out.returned(route, UNEQUIPPED_USER, in);
            }
        } else if (!in.segmented) {
            counts.received += ours ? 1 : 0;
            user.onUnitData(routeIndex, in.buffer, in.dataOffset, in.dataLength);
        } else if (reassemble(in)) {
            counts.received += ours ? 1 : 0;
            user.onUnitData(routeIndex, whole, 0, wholeLength);
        }
    }

    /** A segment that is out of turn, or makes the message longer than Q.714 allows, loses its message. */
    private boolean reassemble(SccpMessage in) {
        int remaining = in.segmentation >>> 24 & 0x0F;
        int place = remaining << 24 | (in.segmentation & 0xFFFFFF);
        if (in.segmentation >>> 24 >= FIRST) {
            wholeLength = 0;
        } else if (place != nextSegment) {
            return false;
        }
        if (wholeLength + in.dataLength > whole.capacity()) {
            nextSegment = -1;
            return false;
        }
        whole.putBytes(wholeLength, in.buffer, in.dataOffset, in.dataLength);
        wholeLength += in.dataLength;
        nextSegment = remaining == 0 ? -1 : place - (1 << 24);
        return remaining == 0;
    }
}
