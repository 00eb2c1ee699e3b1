package io.iuload.capture;

import io.iuload.wire.SccpAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Follows the connections of SCCP, SUA and RUA by their references, joins segments, and hands RANAP on. */
final class OpenConnections {
    static final long NO_REFERENCE = -1;

    private static final int MAX_MESSAGE_OCTETS = 1 << 16;
    private static final int IU_RELEASE_COMPLETE = 0x2001;

    /** A connection that is silent for this long has lost its release to the capture. */
    private static final long MAX_SILENCE_NANOS = TimeUnit.HOURS.toNanos(6);

    /** The time of a connection's last message is kept only to this precision. */
    private static final long ACTIVITY_PRECISION_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final CapturedPdu pdu;
    private final CaptureReader.Listener listener;
    private final Long2ObjectHashMap<CapturedConnection> open = new Long2ObjectHashMap<>();

    /** Counts, for each direction, the references that no request or confirmation had named. */
    private final Long2LongHashMap unknownReferences = new Long2LongHashMap(0);

    /** Holds, for each direction, the connections whose called end has sent data but was not seen to confirm. */
    private final Map<Long, Set<CapturedConnection>> unconfirmed = new HashMap<>();

    private final Slice joined = new Slice();
    private long forward;
    private long backward;
    private boolean iuh;
    private long nextSweepNanos = Long.MIN_VALUE;

    OpenConnections(
            PacketEndpoints endpoints, CaptureSummary summary, CapturedPdu pdu, CaptureReader.Listener listener) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.pdu = pdu;
        this.listener = listener;
    }

    /** Names the nodes of the message that follows. A key is the direction towards a node, with that node's reference. */
    void setDirection(long sender, long receiver, boolean onIuh) {
        forward = Slice.mix(sender + 1, receiver) << 32;
        backward = Slice.mix(receiver + 1, sender) << 32;
        iuh = onIuh;
        if (endpoints.nanos >= nextSweepNanos) {
            closeSilentConnections();
        }
    }

    private void closeSilentConnections() {
        nextSweepNanos = endpoints.nanos + MAX_SILENCE_NANOS / 6;
        all().stream()
                .filter(each -> endpoints.nanos - each.lastMessageNanos > MAX_SILENCE_NANOS)
                .forEach(this::close);
    }

    void request(long source, int subsystem, Slice data) {
        deliver(begin(source, subsystem), true, data);
    }

    /** Opens a connection that needs no confirmation, because both ends use one reference. */
    void connect(long reference, Slice data) {
        CapturedConnection connection = begin(reference, SccpAddress.RANAP_SSN);
        confirm(connection, forward | reference);
        deliver(connection, true, data);
    }

    private CapturedConnection begin(long source, int subsystem) {
        CapturedConnection connection = new CapturedConnection(iuh, false);
        connection.subsystem = subsystem;
        connection.callerKey = backward | source;
        register(connection.callerKey, connection);
        return connection;
    }

    void confirm(long destination, long source, Slice data) {
        CapturedConnection connection = find(forward | destination);
        if (!connection.confirmed) {
            confirm(connection, backward | source);
        }
        deliver(connection, false, data);
    }

    private void confirm(CapturedConnection connection, long key) {
        forgetUnconfirmed(connection);
        connection.confirmed = true;
        connection.calledKey = key;
        register(key, connection);
    }

    void data(long destination, Slice data, boolean more) {
        CapturedConnection connection = find(forward | destination);
        boolean fromCaller = connection.callerKey != (forward | destination);
        if (!connection.confirmed && !connection.startMissing) {
            unconfirmed.computeIfAbsent(forward, key -> new LinkedHashSet<>()).add(connection);
        }
        byte[] before = fromCaller ? connection.segmentsToCalled : connection.segmentsToCaller;
        if (before == null && !more) {
            deliver(connection, fromCaller, data);
            return;
        }
        byte[] segments = append(before, data);
        if (segments.length > MAX_MESSAGE_OCTETS) {
            summary.countUnreadable("segmented messages without an end");
        }
        byte[] kept = more && segments.length <= MAX_MESSAGE_OCTETS ? segments : null;
        if (fromCaller) {
            connection.segmentsToCalled = kept;
        } else {
            connection.segmentsToCaller = kept;
        }
        if (!more) {
            deliver(connection, fromCaller, joined.wrap(segments));
        }
    }

    private static byte[] append(byte @Nullable [] before, Slice data) {
        if (before == null) {
            return data.copy();
        }
        byte[] both = Arrays.copyOf(before, before.length + data.length);
        System.arraycopy(data.octets, data.start, both, before.length, data.length);
        return both;
    }

    void release(long destination, long source, Slice data) {
        if (data.length > 0) {
            data(destination, data, false);
        } else {
            summary.countOtherTraffic("SCCP without data");
        }
        close(open.get(forward | destination));
        close(open.get(backward | source));
    }

    void keepAlive(long destination) {
        CapturedConnection connection = open.get(forward | destination);
        if (connection != null) {
            connection.lastMessageNanos = endpoints.nanos;
        }
        summary.countOtherTraffic("SCCP without data");
    }

    void connectionless(int subsystem, Slice data) {
        if (isRanap(subsystem, data)) {
            notifyListener(null, false, data);
        }
    }

    private CapturedConnection find(long key) {
        CapturedConnection connection = open.get(key);
        if (connection == null) {
            connection = matchUnknownReference(key);
        }
        // Seldom, because a store takes the connection out of the cache of the listener's core.
        if (endpoints.nanos - connection.lastMessageNanos > ACTIVITY_PRECISION_NANOS) {
            connection.lastMessageNanos = endpoints.nanos;
        }
        return connection;
    }

    /** A file that was filtered for RANAP has lost the confirmations, which alone tie the two references together. */
    private CapturedConnection matchUnknownReference(long key) {
        Set<CapturedConnection> candidates = unconfirmed.getOrDefault(backward, Set.of());
        if (!candidates.isEmpty()) {
            CapturedConnection oldest = candidates.iterator().next();
            summary.pairedByOrder++;
            confirm(oldest, key);
            return oldest;
        }
        CapturedConnection startMissing = new CapturedConnection(iuh, true);
        startMissing.callerKey = key;
        startMissing.subsystem = iuh ? SccpAddress.RANAP_SSN : 0;
        register(key, startMissing);
        return startMissing;
    }

    private void deliver(CapturedConnection connection, boolean fromCaller, Slice data) {
        if (!isRanap(connection.subsystem, data)) {
            return;
        }
        if (connection.startMissing && !connection.countedAsCut) {
            connection.countedAsCut = true;
            // Each connection has a reference in either direction, so the direction that has more tells their number.
            unknownReferences.put(forward, unknownReferences.get(forward) + 1);
            summary.cutAtStart += unknownReferences.get(forward) > unknownReferences.get(backward) ? 1 : 0;
        }
        notifyListener(connection, fromCaller, data);
        if (data.length > 2 && data.u16(0) == IU_RELEASE_COMPLETE) {
            close(connection);
        }
    }

    /** Decides by the subsystem. Where that is unknown or unassigned, it decides by the PDU's own header and length. */
    private boolean isRanap(int subsystem, Slice data) {
        if (data.length == 0) {
            summary.countOtherTraffic("SCCP without data");
            return false;
        }
        String other = switch (subsystem) {
            case 1 -> "SCCP management";
            case 5, 6, 7, 8, 9, 10, 145, 146, 147, 148, 149, 150 -> "TCAP";
            case 143 -> "RNSAP";
            case 249 -> "PCAP";
            case 250, 251, 252, 253, 254 -> "BSSAP";
            default -> subsystem == SccpAddress.RANAP_SSN || looksLikeRanap(data) ? null : "other users of SCCP";
        };
        if (other != null) {
            summary.countOtherTraffic(other);
        }
        return other == null;
    }

    private static boolean looksLikeRanap(Slice data) {
        if (data.length < 7 || (data.u8(0) & 0x9F) != 0 || (data.u8(2) & 0x3F) != 0) {
            return false;
        }
        return data.length == (data.u8(3) < 0x80 ? 4 + data.u8(3) : 5 + (data.u16(3) & 0x7FFF));
    }

    private void notifyListener(@Nullable CapturedConnection connection, boolean fromCaller, Slice data) {
        summary.pdus++;
        pdu.octets.wrap(data.octets, data.start, data.length);
        pdu.connection = connection;
        pdu.fromCaller = fromCaller;
        pdu.epochNanos = endpoints.nanos;
        listener.onPdu(pdu);
    }

    /** A reference that is used again shows that its former connection is over. */
    private void register(long key, CapturedConnection connection) {
        connection.lastMessageNanos = endpoints.nanos;
        close(open.get(key));
        open.put(key, connection);
    }

    private void close(@Nullable CapturedConnection connection) {
        if (connection != null && open.get(connection.callerKey) == connection) {
            open.remove(connection.callerKey);
            if (connection.confirmed) {
                open.remove(connection.calledKey);
            }
            forgetUnconfirmed(connection);
            countUnfinishedSegments(connection);
            listener.onEnd(
                    connection, Math.min(endpoints.nanos, connection.lastMessageNanos + MAX_SILENCE_NANOS), false);
        }
    }

    private void forgetUnconfirmed(CapturedConnection connection) {
        if (!unconfirmed.isEmpty()) {
            unconfirmed.computeIfPresent(
                    connection.callerKey & -1L << 32,
                    (key, set) -> set.remove(connection) && set.isEmpty() ? null : set);
        }
    }

    private void countUnfinishedSegments(CapturedConnection connection) {
        if (connection.segmentsToCalled != null || connection.segmentsToCaller != null) {
            summary.countUnreadable("segmented messages without an end");
        }
    }

    private List<CapturedConnection> all() {
        return open.values().stream().distinct().toList();
    }

    void finish() {
        for (CapturedConnection connection : all()) {
            countUnfinishedSegments(connection);
            listener.onEnd(connection, summary.lastNanos, true);
        }
        open.clear();
    }
}
