package io.iuload.transport.sccp;

import io.iuload.profile.Identities;
import io.iuload.transport.Loss;
import io.iuload.transport.TransportUser;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Protocol class 0 (Q.714, clause 4): RANAP's unit data, with its segmentation and returns. */
final class Connectionless {
    /** Leaves room for two global titles within MTP3's 272 octets. */
    private static final int SEGMENT = 200;

    private static final int MAX_SEGMENTS = 16;
    private static final int REASSEMBLIES = 64;
    private static final int FIRST = 0x80;
    private static final int UNEQUIPPED_USER = 4;

    private final SccpWriter out;
    private final SccpCounts counts;
    private final Identities.Range references;
    /** The segments of one message come in order, but those of several senders can alternate. */
    private final Reassembly[] reassemblies =
            Stream.generate(Reassembly::new).limit(REASSEMBLIES).toArray(Reassembly[]::new);

    private int nextReassembly;
    private long sentCount;

    /** A message whose segments are coming in. */
    private static final class Reassembly {
        final UnsafeBuffer whole = new UnsafeBuffer(new byte[MAX_SEGMENTS * SccpWriter.MAX_SEGMENT]);
        int length;
        /** The route, the count of remaining segments and the reference that the next segment must have, or -1. */
        long next = -1;
    }

    /** The range is the worker's own, so that no two workers' segments have the same reference. */
    Connectionless(Identities.Range references, SccpWriter out, SccpCounts counts) {
        this.references = references;
        this.out = out;
        this.counts = counts;
    }

    /** Sends all of it and returns null, or else sends none of it and returns why. */
    @Nullable
    Loss send(Route route, DirectBuffer data, int offset, int length) {
        if (length > MAX_SEGMENTS * SEGMENT) {
            return Loss.TOO_LONG;
        }
        if (!route.association().reserve((1 + length / SEGMENT) * M3uaSendBuffer.LONGEST_MESSAGE)) {
            return Loss.LINK_FULL;
        }
        int reference = (int) (references.first() + sentCount++ % references.count());
        if (length <= SccpWriter.MAX_SEGMENT) {
            out.unitData(route, Addresses.RANAP_SSN, reference, data, offset, length);
            return null;
        }
        for (int done = 0; done < length; done += SEGMENT) {
            int segmentation = ((done == 0 ? FIRST : 0) | (length - done - 1) / SEGMENT) << 24 | reference;
            out.segment(route, reference, segmentation, data, offset + done, Math.min(SEGMENT, length - done));
        }
        return null;
    }

    /** The subsystem is the called one, or 0 where the address has none. */
    void receive(int routeIndex, Route route, int subsystem, SccpMessage in, TransportUser user) {
        boolean ours = !route.association().link().isCopy();
        if (in.isReturned()) {
            if (ours) {
                counts.note(route, SccpEvent.returned(in.cause()));
            }
        } else if (subsystem != Addresses.RANAP_SSN && subsystem != 0) {
            if (in.returnsOnError() && ours) {
                out.returned(route, UNEQUIPPED_USER, in);
            }
        } else if (!in.isSegmented()) {
            deliver(ours, user, routeIndex, in.buffer(), in.dataOffset(), in.dataLength());
        } else {
            Reassembly complete = reassemble(routeIndex, in);
            if (complete != null) {
                deliver(ours, user, routeIndex, complete.whole, 0, complete.length);
            }
        }
    }

    private void deliver(boolean ours, TransportUser user, int route, DirectBuffer pdu, int offset, int length) {
        if (ours) {
            counts.received++;
            user.onConnectionless(route, pdu, offset, length);
        } else {
            user.onOverheard(route, pdu, offset, length);
        }
    }

    /** A segment that is out of turn, or makes the message longer than Q.714 allows, loses its message. */
    private @Nullable Reassembly reassemble(int route, SccpMessage in) {
        long place = (long) route << 32 | (in.segmentation() & 0x0FFFFFFF);
        Reassembly message = in.isFirstSegment() ? begin() : find(place);
        if (message == null) {
            return null;
        }
        message.next = -1;
        if (message.length + in.dataLength() > message.whole.capacity()) {
            return null;
        }
        message.whole.putBytes(message.length, in.buffer(), in.dataOffset(), in.dataLength());
        message.length += in.dataLength();
        message.next = in.hasMore() ? place - (1 << 24) : -1;
        return in.hasMore() ? null : message;
    }

    /** Takes a free place, or else each in turn, as a message that has lost a segment never gives its own up. */
    private Reassembly begin() {
        Reassembly free = find(-1);
        Reassembly message = free != null ? free : reassemblies[nextReassembly++ & (REASSEMBLIES - 1)];
        message.length = 0;
        return message;
    }

    private @Nullable Reassembly find(long next) {
        for (Reassembly message : reassemblies) {
            if (message.next == next) {
                return message;
            }
        }
        return null;
    }
}
