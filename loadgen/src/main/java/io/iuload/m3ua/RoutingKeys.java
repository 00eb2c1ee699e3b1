package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.profile.Network;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2LongHashMap;

/** The routing contexts of one association, by point code: from the profile, or registered (RFC 4666, 4.4). */
final class RoutingKeys {
    private static final int MOST_RESULT_OCTETS = 1024;
    private static final int NOT_A_RESULT = 1;
    private static final int ALREADY_REGISTERED = 12;

    private final Network network;
    private final int[] own;
    private final boolean initiates;
    private final Long2LongHashMap contexts = new Long2LongHashMap(M3ua.ABSENT);

    /** The one that the peer became active for. */
    private long peers = M3ua.ABSENT;

    private final Set<Long> activated = new HashSet<>();
    private int registered;

    RoutingKeys(Network network, int[] own, boolean initiates) {
        this.network = network;
        this.own = own;
        this.initiates = initiates;
        network.nodes().stream()
                .filter(node -> node.routingContext() != M3ua.ABSENT)
                .forEach(node -> contexts.put(node.pointCode(), node.routingContext()));
    }

    /** DATA carries the context of the ASP's end, whichever way it goes. */
    long context(int opc, int dpc) {
        long context = contexts.get(initiates ? opc : dpc);
        return context != M3ua.ABSENT || initiates ? context : peers;
    }

    boolean hasContexts() {
        return IntStream.of(own).anyMatch(contexts::containsKey);
    }

    void writeContexts(MessageWriter out) {
        if (hasContexts()) {
            int start = out.open(M3ua.ROUTING_CONTEXT);
            IntStream.of(own)
                    .filter(contexts::containsKey)
                    .mapToLong(contexts::get)
                    .distinct()
                    .forEach(out::append);
            out.close(start);
        }
    }

    /** Whether the peer may become active for these. Where the profile has none, any will do. */
    boolean accept(DirectBuffer buffer, int parameter) {
        boolean known = true;
        activated.clear();
        for (int at = parameter + 4; parameter >= 0 && at + 4 <= parameter + M3ua.length(buffer, parameter); at += 4) {
            peers = Integer.toUnsignedLong(buffer.getInt(at, BIG_ENDIAN));
            known &= contexts.isEmpty() || contexts.containsValue(peers);
            activated.add(peers);
        }
        return known;
    }

    /** Whether the peer has named that point code's context in becoming active. */
    boolean isActivated(int pointCode) {
        return activated.contains(contexts.get(pointCode));
    }

    boolean hasRegistered() {
        return registered > 0;
    }

    boolean hasNextKey() {
        return registered < own.length;
    }

    /** One key a request, as not every gateway takes more. */
    void writeNextKey(MessageWriter out) {
        registered %= own.length;
        int start = out.open(M3ua.ROUTING_KEY);
        out.word(M3ua.KEY_IDENTIFIER, registered + 1L)
                .word(M3ua.ROUTING_CONTEXT, contexts.get(own[registered]))
                .word(M3ua.TRAFFIC_MODE, network.m3ua().trafficMode())
                .word(M3ua.DESTINATION_POINT_CODE, own[registered])
                .word(M3ua.NETWORK_APPEARANCE, network.m3ua().networkAppearance())
                .close(start);
    }

    /** Returns the status, which is 0 for success. */
    long onResult(DirectBuffer buffer, int from, int end) {
        int result = M3ua.find(buffer, from, end, M3ua.REGISTRATION_RESULT);
        if (result < 0) {
            return NOT_A_RESULT;
        }
        int last = result + M3ua.length(buffer, result);
        long status = M3ua.word(buffer, result + 4, last, M3ua.REGISTRATION_STATUS);
        long context = M3ua.word(buffer, result + 4, last, M3ua.ROUTING_CONTEXT);
        if ((status != 0 && status != ALREADY_REGISTERED) || context == M3ua.ABSENT) {
            return status == 0 ? NOT_A_RESULT : status;
        }
        contexts.put(own[registered++], context);
        return 0;
    }

    /** As a gateway. The keys go with the association anyway. */
    static MessageWriter deregister(MessageWriter out, DirectBuffer buffer, int from, int end) {
        int list = M3ua.find(buffer, from, end, M3ua.ROUTING_CONTEXT);
        int last = list < 0 ? list : list + Math.min(M3ua.length(buffer, list), 256);
        out.begin(M3ua.DEREG_RSP);
        for (int at = list + 4; at + 4 <= last; at += 4) {
            int start = out.open(M3ua.DEREGISTRATION_RESULT);
            out.word(M3ua.ROUTING_CONTEXT, Integer.toUnsignedLong(buffer.getInt(at, BIG_ENDIAN)))
                    .word(M3ua.DEREGISTRATION_STATUS, 0)
                    .close(start);
        }
        return out;
    }

    /** As a gateway: a point code without a context of its own gets its own number as one. */
    MessageWriter register(MessageWriter out, DirectBuffer buffer, int from, int end) {
        out.begin(M3ua.REG_RSP);
        for (int key = M3ua.find(buffer, from, end, M3ua.ROUTING_KEY); key >= 0; ) {
            int last = key + M3ua.length(buffer, key);
            long pointCode = M3ua.word(buffer, key + 4, last, M3ua.DESTINATION_POINT_CODE) & 0xFFFFFF;
            boolean known = network.nodes().stream().anyMatch(node -> node.pointCode() == pointCode);
            if (known && !contexts.containsKey(pointCode)) {
                contexts.put(pointCode, pointCode);
            }
            int start = out.open(M3ua.REGISTRATION_RESULT);
            // Status 2 is an invalid destination point code.
            out.word(M3ua.KEY_IDENTIFIER, M3ua.word(buffer, key + 4, last, M3ua.KEY_IDENTIFIER))
                    .word(M3ua.REGISTRATION_STATUS, known ? 0 : 2)
                    .word(M3ua.ROUTING_CONTEXT, known ? contexts.get(pointCode) : 0)
                    .close(start);
            key = start > MOST_RESULT_OCTETS
                    ? -1
                    : M3ua.find(buffer, key + BitUtil.align(last - key, 4), end, M3ua.ROUTING_KEY);
        }
        return out;
    }
}
