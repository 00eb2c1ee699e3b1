package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.profile.Network;
import io.iuload.wire.M3ua;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2LongHashMap;

/**
 * The routing contexts of one association (RFC 4666, 4.4). Each belongs to a point code, by the profile or by
 * registration. DATA carries a context for which the peer has become active, and if the peer never does that, our own.
 */
final class RoutingKeys {
    private static final int MOST_RESULT_OCTETS = 1024;
    private static final int MOST_ACTIVE_CONTEXTS = 256;
    private static final int NOT_A_RESULT = 1;
    private static final int ALREADY_REGISTERED = 12;

    private final Network network;
    private final PointCodePairs routes;
    private final int[] own;
    private final boolean initiates;
    private final Long2LongHashMap contexts = new Long2LongHashMap(M3ua.ABSENT);
    /** Those that the peer has named in becoming active, in its order. */
    private final List<Long> activated = new ArrayList<>();
    /** By route: the context of the peer's last DATA, and the one for ours. */
    private final long[] heard;

    private final long[] chosen;

    private int registered;

    /** Takes those of our point codes that the association serves. */
    RoutingKeys(Network network, PointCodePairs routes, int[] own, boolean initiates) {
        this.network = network;
        this.routes = routes;
        this.own = own;
        this.initiates = initiates;
        heard = new long[routes.count()];
        chosen = new long[routes.count()];
        Arrays.fill(heard, M3ua.ABSENT);
        network.nodes().stream()
                .filter(node -> node.routingContext() != M3ua.ABSENT)
                .forEach(node -> contexts.put(node.pointCode(), node.routingContext()));
    }

    /** For DATA on that route. An answer to a point code that has no route goes as our first point code's would. */
    long context(int route) {
        return chosen[route == PointCodePairs.UNKNOWN ? routes.find(own[0], routes.remote[0]) : route];
    }

    /** Call after each change of state, so that sending only has to look the context up. */
    void chooseContexts(boolean peerIsActive) {
        Arrays.setAll(chosen, route -> peerIsActive ? peersContext(route) : contexts.get(routes.localOf(route)));
    }

    /** An ASP has either one context for all that it receives, or one for each node that it talks to. */
    private long peersContext(int route) {
        long receivers = contexts.get(routes.remoteOf(route));
        long senders = initiates ? M3ua.ABSENT : contexts.get(routes.localOf(route));
        if (activated.isEmpty()) {
            return receivers != M3ua.ABSENT ? receivers : senders;
        }
        return LongStream.of(receivers, senders, heard[route])
                .filter(activated::contains)
                .findFirst()
                .orElseGet(() -> guess(route));
    }

    /** Where the profile does not say whose the contexts are, they are taken in the order of the nodes. */
    private long guess(int route) {
        int place = 0;
        if (activated.size() == own.length) {
            place = PointCodePairs.indexOf(own, routes.localOf(route));
        } else if (activated.size() == routes.remote.length) {
            place = PointCodePairs.indexOf(routes.remote, routes.remoteOf(route));
        }
        return activated.get(Math.max(place, 0));
    }

    /** As a gateway, notes the context among those parameters of the peer's DATA. Returns whether it is new. */
    boolean learn(int route, DirectBuffer buffer, int from, int end) {
        if (initiates || activated.size() < 2 || route == PointCodePairs.UNKNOWN) {
            return false;
        }
        long before = heard[route];
        heard[route] = M3ua.word(buffer, from, end, M3ua.ROUTING_CONTEXT);
        return heard[route] != before;
    }

    /** A peer that is active for the contexts of some nodes gets no messages of, or for, the others. */
    boolean covers(int route) {
        int local = routes.localOf(route);
        return (isActivated(routes.remoteOf(route))
                        || IntStream.of(routes.remote).noneMatch(this::isActivated))
                && (initiates
                        || isActivated(local)
                        || !contexts.containsKey(local)
                        || IntStream.of(own).noneMatch(this::isActivated));
    }

    private boolean isActivated(int pointCode) {
        return activated.contains(contexts.get(pointCode));
    }

    boolean hasContexts() {
        return IntStream.of(own).anyMatch(contexts::containsKey);
    }

    /** Adds our own contexts to a message, if we have any. */
    MessageWriter writeContexts(MessageWriter out) {
        if (hasContexts()) {
            int start = out.open(M3ua.ROUTING_CONTEXT);
            IntStream.of(own)
                    .filter(contexts::containsKey)
                    .mapToLong(contexts::get)
                    .distinct()
                    .forEach(out::append);
            out.close(start);
        }
        return out;
    }

    /**
     * Adds to those for which the peer is active, and returns false if it may not be. Where the profile gives none
     * that could be the peer's, any will do.
     */
    boolean activate(DirectBuffer buffer, int parameter) {
        List<Long> asked = listed(buffer, parameter);
        boolean anyWillDo =
                initiates ? IntStream.of(routes.remote).noneMatch(contexts::containsKey) : contexts.isEmpty();
        if (!anyWillDo && !asked.stream().allMatch(contexts::containsValue)) {
            return false;
        }
        if (asked.isEmpty()) {
            activated.clear();
        }
        asked.stream()
                .filter(context -> activated.size() < MOST_ACTIVE_CONTEXTS && !activated.contains(context))
                .forEachOrdered(activated::add);
        return true;
    }

    /** Without a list it means all. Returns whether the peer is still active for some. */
    boolean deactivate(DirectBuffer buffer, int parameter) {
        activated.removeAll(parameter < 0 ? List.copyOf(activated) : listed(buffer, parameter));
        return !activated.isEmpty();
    }

    void deactivateAll() {
        activated.clear();
    }

    static String describe(DirectBuffer buffer, int parameter) {
        return listed(buffer, parameter).stream().limit(8).map(String::valueOf).collect(Collectors.joining(" and "));
    }

    private static List<Long> listed(DirectBuffer buffer, int parameter) {
        int count = parameter < 0 ? 0 : M3ua.length(buffer, parameter) / 4 - 1;
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> Integer.toUnsignedLong(buffer.getInt(parameter + 4 * i, BIG_ENDIAN)))
                .toList();
    }

    /** A peer that has restarted no longer has the keys that we registered. */
    void forgetRegistrations() {
        registered = 0;
        network.nodes().stream()
                .filter(node ->
                        node.routingContext() == M3ua.ABSENT && PointCodePairs.indexOf(own, node.pointCode()) >= 0)
                .forEach(node -> contexts.remove(node.pointCode()));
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
