package io.iuload.capture;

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
    static final int RANAP = 142;
    static final long NO_REFERENCE = -1;

    private static final int MAX_MESSAGE = 1 << 16;
    private static final int IU_RELEASE_COMPLETE = 0x2001;

    /** A connection that is silent for this long has lost its release to the capture. */
    private static final long MAX_SILENCE = TimeUnit.HOURS.toNanos(6);

    /** Of the time at which a connection last spoke. */
    private static final long PRECISION = TimeUnit.MINUTES.toNanos(1);

    private final Hop hop;
    private final Findings findings;
    private final CapturedPdu pdu;
    private final CaptureReader.Listener listener;
    private final Long2ObjectHashMap<Connection> open = new Long2ObjectHashMap<>();

    /** By direction: how many references turned up that no request or confirmation had named. */
    private final Long2LongHashMap strangers = new Long2LongHashMap(0);

    /** By direction: the connections in which the called end has spoken without having been seen to confirm. */
    private final Map<Long, Set<Connection>> unconfirmed = new HashMap<>();

    private final Slice joined = new Slice();
    private long forward;
    private long backward;
    private boolean iuh;
    private long nextSweep = Long.MIN_VALUE;

    OpenConnections(Hop hop, Findings findings, CapturedPdu pdu, CaptureReader.Listener listener) {
        this.hop = hop;
        this.findings = findings;
        this.pdu = pdu;
        this.listener = listener;
    }

    /** Names the nodes of the message that follows. A key is the direction towards a node, with that node's reference. */
    void between(long sender, long receiver, boolean onIuh) {
        forward = Slice.mix(sender + 1, receiver) << 32;
        backward = Slice.mix(receiver + 1, sender) << 32;
        iuh = onIuh;
        if (hop.nanos >= nextSweep) {
            sweep();
        }
    }

    private void sweep() {
        nextSweep = hop.nanos + MAX_SILENCE / 6;
        all().stream().filter(each -> hop.nanos - each.lastNanos > MAX_SILENCE).forEach(this::close);
    }

    void request(long source, int subsystem, Slice data) {
        deliver(begin(source, subsystem), true, data);
    }

    /** A request that needs no confirmation, as both ends use one reference. */
    void connect(long reference, Slice data) {
        Connection connection = begin(reference, RANAP);
        confirm(connection, forward | reference);
        deliver(connection, true, data);
    }

    private Connection begin(long source, int subsystem) {
        Connection connection = new Connection(iuh, false);
        connection.subsystem = subsystem;
        connection.callerKey = backward | source;
        register(connection.callerKey, connection);
        return connection;
    }

    void confirm(long destination, long source, Slice data) {
        Connection connection = find(forward | destination);
        if (!connection.confirmed) {
            confirm(connection, backward | source);
        }
        deliver(connection, false, data);
    }

    private void confirm(Connection connection, long key) {
        forgetUnconfirmed(connection);
        connection.confirmed = true;
        connection.calledKey = key;
        register(key, connection);
    }

    void data(long destination, Slice data, boolean more) {
        Connection connection = find(forward | destination);
        boolean fromCaller = connection.callerKey != (forward | destination);
        if (!connection.confirmed && !connection.cut) {
            unconfirmed.computeIfAbsent(forward, key -> new LinkedHashSet<>()).add(connection);
        }
        byte[] before = fromCaller ? connection.toCalled : connection.toCaller;
        if (before == null && !more) {
            deliver(connection, fromCaller, data);
            return;
        }
        byte[] sofar = append(before, data);
        if (sofar.length > MAX_MESSAGE) {
            findings.lose("segmented messages without an end");
        }
        byte[] kept = more && sofar.length <= MAX_MESSAGE ? sofar : null;
        if (fromCaller) {
            connection.toCalled = kept;
        } else {
            connection.toCaller = kept;
        }
        if (!more) {
            deliver(connection, fromCaller, joined.wrap(sofar));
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
            findings.other("SCCP without data");
        }
        close(open.get(forward | destination));
        close(open.get(backward | source));
    }

    void keepAlive(long destination) {
        Connection connection = open.get(forward | destination);
        if (connection != null) {
            connection.lastNanos = hop.nanos;
        }
        findings.other("SCCP without data");
    }

    void connectionless(int subsystem, Slice data) {
        if (isRanap(subsystem, data)) {
            hand(null, false, data);
        }
    }

    private Connection find(long key) {
        Connection connection = open.get(key);
        if (connection == null) {
            connection = adopt(key);
        }
        // Seldom, because a store takes the connection out of the cache of the listener's core.
        if (hop.nanos - connection.lastNanos > PRECISION) {
            connection.lastNanos = hop.nanos;
        }
        return connection;
    }

    /** A file that was filtered for RANAP has lost the confirmations, which alone tie the two references together. */
    private Connection adopt(long key) {
        Set<Connection> candidates = unconfirmed.getOrDefault(backward, Set.of());
        if (!candidates.isEmpty()) {
            Connection oldest = candidates.iterator().next();
            findings.guessed++;
            confirm(oldest, key);
            return oldest;
        }
        Connection stranger = new Connection(iuh, true);
        stranger.callerKey = key;
        stranger.subsystem = iuh ? RANAP : 0;
        register(key, stranger);
        return stranger;
    }

    private void deliver(Connection connection, boolean fromCaller, Slice data) {
        if (!isRanap(connection.subsystem, data)) {
            return;
        }
        if (connection.cut && !connection.counted) {
            connection.counted = true;
            // Each connection has a reference in either direction, so the direction that has more tells their number.
            strangers.put(forward, strangers.get(forward) + 1);
            findings.cutAtStart += strangers.get(forward) > strangers.get(backward) ? 1 : 0;
        }
        hand(connection, fromCaller, data);
        if (data.length > 2 && data.u16(0) == IU_RELEASE_COMPLETE) {
            close(connection);
        }
    }

    /** By its subsystem; where that is unknown or is nobody's, by the PDU's own header and length. */
    private boolean isRanap(int subsystem, Slice data) {
        if (data.length == 0) {
            findings.other("SCCP without data");
            return false;
        }
        String other = switch (subsystem) {
            case 1 -> "SCCP management";
            case 5, 6, 7, 8, 9, 10, 145, 146, 147, 148, 149, 150 -> "TCAP";
            case 143 -> "RNSAP";
            case 249 -> "PCAP";
            case 250, 251, 252, 253, 254 -> "BSSAP";
            default -> subsystem == RANAP || looksLikeRanap(data) ? null : "other users of SCCP";
        };
        if (other != null) {
            findings.other(other);
        }
        return other == null;
    }

    private static boolean looksLikeRanap(Slice data) {
        if (data.length < 7 || (data.u8(0) & 0x9F) != 0 || (data.u8(2) & 0x3F) != 0) {
            return false;
        }
        return data.length == (data.u8(3) < 0x80 ? 4 + data.u8(3) : 5 + (data.u16(3) & 0x7FFF));
    }

    private void hand(@Nullable Connection connection, boolean fromCaller, Slice data) {
        findings.pdus++;
        pdu.octets.wrap(data.octets, data.start, data.length);
        pdu.connection = connection;
        pdu.fromCaller = fromCaller;
        pdu.nanos = hop.nanos;
        listener.onPdu(pdu);
    }

    /** A reference that is used again shows that its former connection is over. */
    private void register(long key, Connection connection) {
        connection.lastNanos = hop.nanos;
        close(open.get(key));
        open.put(key, connection);
    }

    private void close(@Nullable Connection connection) {
        if (connection != null && open.get(connection.callerKey) == connection) {
            open.remove(connection.callerKey);
            if (connection.confirmed) {
                open.remove(connection.calledKey);
            }
            forgetUnconfirmed(connection);
            countSegments(connection);
            listener.onEnd(connection, Math.min(hop.nanos, connection.lastNanos + MAX_SILENCE), false);
        }
    }

    private void forgetUnconfirmed(Connection connection) {
        if (!unconfirmed.isEmpty()) {
            unconfirmed.computeIfPresent(
                    connection.callerKey & -1L << 32,
                    (key, set) -> set.remove(connection) && set.isEmpty() ? null : set);
        }
    }

    private void countSegments(Connection connection) {
        if (connection.toCalled != null || connection.toCaller != null) {
            findings.lose("segmented messages without an end");
        }
    }

    private List<Connection> all() {
        return open.values().stream().distinct().toList();
    }

    void finish() {
        for (Connection connection : all()) {
            countSegments(connection);
            listener.onEnd(connection, findings.lastNanos, true);
        }
        open.clear();
    }
}
