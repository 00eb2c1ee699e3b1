package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.link.Url;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntHashSet;

/** Which of the peer's point codes one association leads to, and what a gateway has said of them (RFC 4666, 4.5). */
final class Destinations {
    private static final long AUDIT_PERIOD = TimeUnit.SECONDS.toNanos(1);

    /** Congestion has no message that ends it, so traffic waits for this long after each one that reports it. */
    private static final long CONGESTION_PAUSE = TimeUnit.MILLISECONDS.toNanos(100);

    private final LinkSet set;
    private final Url url;
    private final IntHashSet served = new IntHashSet();
    private final IntHashSet unavailable = new IntHashSet();
    private long lastAudit;
    private long congestedSince;
    private boolean congested;

    Destinations(LinkSet set, Url url) {
        this.set = set;
        this.url = url;
        for (int pointCode : set.remote) {
            boolean otherRnc = url.rncId().isPresent()
                    && set.network.rncs().stream()
                            .anyMatch(rnc -> rnc.node().pointCode() == pointCode
                                    && rnc.id() != url.rncId().getAsInt());
            if (!otherRnc) {
                served.add(pointCode);
            }
        }
    }

    boolean reaches(int pointCode) {
        return served.contains(pointCode) && !unavailable.contains(pointCode);
    }

    boolean isCongested(long now) {
        congested &= now - congestedSince < CONGESTION_PAUSE;
        return congested;
    }

    /** A peer that has said which point codes it is gets no other's messages. */
    void narrowTo(IntPredicate named) {
        if (IntStream.of(set.remote).anyMatch(named)) {
            IntStream.of(set.remote).filter(named.negate()).forEach(served::remove);
        }
    }

    void onState(int kind, DirectBuffer buffer, int from, int end, long now) {
        boolean otherUser =
                kind == M3ua.DUPU && (M3ua.word(buffer, from, end, M3ua.USER_AND_CAUSE) & 0xFFFF) != M3ua.SCCP;
        if (otherUser || M3ua.word(buffer, from, end, M3ua.CONGESTION) == 0) {
            return;
        }
        int list = M3ua.find(buffer, from, end, M3ua.AFFECTED_POINT_CODE);
        for (int at = list + 4; list >= 0 && at + 4 <= list + M3ua.length(buffer, list); at += 4) {
            // The first octet says how many low bits are wild.
            int wild = Math.min(buffer.getByte(at) & 0xFF, 24);
            int affected = buffer.getInt(at, BIG_ENDIAN) & 0xFFFFFF;
            for (int pointCode : set.remote) {
                if (pointCode >>> wild == affected >>> wild) {
                    // A restricted destination can still be reached.
                    change(kind == M3ua.DRST ? M3ua.DAVA : kind, pointCode, now);
                }
            }
        }
    }

    private void change(int kind, int pointCode, long now) {
        if (kind == M3ua.SCON) {
            if (now - congestedSince > AUDIT_PERIOD || congestedSince == 0) {
                set.events.onEvent(url.text(), "point code " + pointCode + " is congested");
            }
            congested = true;
            congestedSince = now;
        } else if (kind == M3ua.DAVA ? unavailable.remove(pointCode) : unavailable.add(pointCode)) {
            lastAudit = now;
            set.events.onEvent(
                    url.text(), "point code " + pointCode + (kind == M3ua.DAVA ? " is available" : " is unavailable"));
        }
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

    void answerAudit(DirectBuffer buffer, int from, int end, Consumer<MessageWriter> send) {
        int list = M3ua.find(buffer, from, end, M3ua.AFFECTED_POINT_CODE);
        for (int at = list + 4; list >= 0 && at + 4 <= list + M3ua.length(buffer, list); at += 4) {
            int asked = buffer.getInt(at, BIG_ENDIAN) & 0xFFFFFF;
            boolean ours = IntStream.of(set.local).anyMatch(pointCode -> pointCode == asked);
            send.accept(set.writer.begin(ours ? M3ua.DAVA : M3ua.DUNA).word(M3ua.AFFECTED_POINT_CODE, asked));
        }
    }
}
