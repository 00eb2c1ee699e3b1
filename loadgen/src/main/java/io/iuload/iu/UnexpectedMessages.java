package io.iuload.iu;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;

/** Counts the peer's messages that were of no use, by type and reason. One that lawfully crossed a release is not among them. */
public final class UnexpectedMessages {
    /** In the results, each is written in lower case with hyphens. */
    public enum Reason {
        /** An answer that no open request fits: it is late, or a duplicate. */
        NOT_AWAITED,
        /** Its connection is not in a state in which it can come. */
        WRONG_STATE,
        UNKNOWN_CONNECTION,
        UNKNOWN_PROCEDURE,
        /** A UE that no flow has paged, and that no flow answers. */
        NO_FLOW_FOR_UE,
        /** The NAS message in it fits nothing that the UE is doing. */
        UNEXPECTED_NAS
    }

    private static final MessageKind[] KINDS = MessageKind.values();

    private final Supplier<Interval> stats;
    private final int[] reasons;
    private final int crossings;

    public UnexpectedMessages(Catalog catalog, Supplier<Interval> stats) {
        this.stats = stats;
        reasons = Stream.of(Reason.values())
                .map(reason -> reason.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .mapToInt(catalog::unexpectedReason)
                .toArray();
        crossings = catalog.event("messages-crossing-a-release");
    }

    public void count(MessageType type, Reason reason) {
        stats.get().unexpected(type, reasons[reason.ordinal()]);
    }

    /** The peer sent it before it could have had our release of the connection. */
    public void countCrossing() {
        stats.get().countEvent(crossings);
    }

    /** For data on a connection that is gone, or that we have asked the transport to release. */
    public void countStray(boolean isBeingReleased, DirectBuffer pdu, int offset, int length) {
        MessageType type = typeOf(pdu, offset, length);
        if (isBeingReleased && type != MessageType.IU_RELEASE_COMPLETE) {
            countCrossing();
        } else {
            count(type, Reason.UNKNOWN_CONNECTION);
        }
    }

    /** By the first two octets alone, so the rest need not be sound. */
    public static MessageType typeOf(DirectBuffer pdu, int offset, int length) {
        int head = length < 2 ? -1 : pdu.getChar(offset, BIG_ENDIAN);
        int kind = head >>> 13;
        return kind < KINDS.length ? MessageType.of(KINDS[kind], head & 0xFF) : MessageType.UNKNOWN;
    }
}
