package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.wire.M3ua;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntHashSet;

/** What a gateway has said of the peer's point codes on one association, and our answers to its audits (RFC 4666, 4.5). */
final class Destinations {
    private static final long AUDIT_PERIOD = TimeUnit.SECONDS.toNanos(1);
    /** Congestion has no message that ends it, so traffic waits for this long after each one that reports it. */
    private static final long CONGESTION_PAUSE = TimeUnit.MILLISECONDS.toNanos(100);
    /** An answer echoes the audit's contexts only up to this length, so that it stays short. */
    private static final int MOST_CONTEXT_OCTETS = 1024;

    private final LinkSet set;
    private final int[] own;
    private final Consumer<String> events;
    private final IntHashSet unavailable = new IntHashSet();

    private long lastAudit;
    private long congestedSince;
    private boolean congested;

    Destinations(LinkSet set, int[] own, Consumer<String> events) {
        this.set = set;
        this.own = own;
        this.events = events;
    }

    boolean isAvailable(int pointCode) {
        return !unavailable.contains(pointCode);
    }

    boolean isCongested(long now) {
        congested &= now - congestedSince < CONGESTION_PAUSE;
        return congested;
    }

    void clear() {
        unavailable.clear();
    }

    void onState(int kind, DirectBuffer buffer, int from, int end, long now) {
        boolean otherUser =
                kind == M3ua.DUPU && (M3ua.word(buffer, from, end, M3ua.USER_AND_CAUSE) & 0xFFFF) != M3ua.SCCP;
        if (otherUser || M3ua.word(buffer, from, end, M3ua.CONGESTION) == 0) {
            return;
        }
        int list = M3ua.find(buffer, from, end, M3ua.AFFECTED_POINT_CODE);
        for (int pointCode : set.routes.remote) {
            if (isAffected(pointCode, buffer, list)) {
                // A restricted destination can still be reached.
                change(kind == M3ua.DRST ? M3ua.DAVA : kind, pointCode, now);
            }
        }
    }

    /** The first octet of each entry says how many of its low bits are wild. */
    private static boolean isAffected(int pointCode, DirectBuffer buffer, int list) {
        for (int at = list + 4; list >= 0 && at + 4 <= list + M3ua.length(buffer, list); at += 4) {
            int wild = Math.min(buffer.getByte(at) & 0xFF, 24);
            if (pointCode >>> wild == (buffer.getInt(at, BIG_ENDIAN) & 0xFFFFFF) >>> wild) {
                return true;
            }
        }
        return false;
    }

    private void change(int kind, int pointCode, long now) {
        if (kind == M3ua.DUPU) {
            // Messages still get there, and SCCP's own tests must.
            set.onSccpUnavailable(pointCode);
        } else if (kind == M3ua.SCON) {
            if (now - congestedSince > AUDIT_PERIOD || congestedSince == 0) {
                report(pointCode, " is congested");
            }
            congested = true;
            congestedSince = now;
        } else if (kind == M3ua.DAVA ? unavailable.remove(pointCode) : unavailable.add(pointCode)) {
            lastAudit = now;
            report(pointCode, kind == M3ua.DAVA ? " is available" : " is unavailable");
        }
    }

    private void report(int pointCode, String state) {
        events.accept("point code " + set.network.sccp().format().describe(pointCode) + state);
    }

    boolean needsAudit(long now) {
        return !unavailable.isEmpty() && now - lastAudit > AUDIT_PERIOD;
    }

    /** Completes a DAUD. */
    MessageWriter audit(MessageWriter out, long now) {
        lastAudit = now;
        int start = out.open(M3ua.AFFECTED_POINT_CODE);
        unavailable.forEachInt(out::append);
        out.close(start);
        return out;
    }

    /** Each answer has the audit's network appearance and routing contexts, by which the peer finds who asked. */
    void answerAudit(DirectBuffer buffer, int from, int end, Management out) {
        long appearance = M3ua.word(buffer, from, end, M3ua.NETWORK_APPEARANCE);
        int contexts = M3ua.find(buffer, from, end, M3ua.ROUTING_CONTEXT);
        int echoed = contexts >= 0 && M3ua.length(buffer, contexts) <= MOST_CONTEXT_OCTETS ? contexts : -1;
        int list = M3ua.find(buffer, from, end, M3ua.AFFECTED_POINT_CODE);
        for (int at = list + 4; list >= 0 && at + 4 <= list + M3ua.length(buffer, list); at += 4) {
            int asked = buffer.getInt(at, BIG_ENDIAN) & 0xFFFFFF;
            out.send(out.begin(PointCodePairs.indexOf(own, asked) >= 0 ? M3ua.DAVA : M3ua.DUNA)
                    .word(M3ua.NETWORK_APPEARANCE, appearance)
                    .copy(buffer, echoed)
                    .word(M3ua.AFFECTED_POINT_CODE, asked));
        }
    }
}
