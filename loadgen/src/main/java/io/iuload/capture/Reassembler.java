package io.iuload.capture;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts messages together from pieces that may come in any order, as those of IP and SCTP do. A piece covers a range of
 * positions, which are octets in IP and sequence numbers in SCTP. The oldest pieces are dropped when there are too
 * many.
 */
final class Reassembler {
    private static final int MAX_OCTETS = 16 << 20;
    /** One message may have this many pieces, which bounds the search that each piece costs. */
    private static final int MAX_PIECES = 512;

    private static final int PIECE_OVERHEAD_OCTETS = 256;
    private static final long TIMEOUT_NANOS = 120 * PacketFile.NANOS_PER_SECOND;

    private record Place(long message, int position) {}

    private record Piece(Place from, Place to, boolean first, boolean last, long nanos, Slice data) {}

    private final Map<Place, Piece> byStart = new LinkedHashMap<>();
    private final Map<Place, Piece> byEnd = new HashMap<>();
    private final CaptureSummary summary;
    private final String lossDescription;
    private int heldOctets;

    Reassembler(CaptureSummary summary, String protocol) {
        this.summary = summary;
        lossDescription = protocol + " fragments of incomplete messages";
    }

    /** Returns the whole message if this piece completes it. The end is exclusive, and beyond the start. */
    byte @Nullable [] add(long message, int start, int end, boolean first, boolean last, long nanos, Slice data) {
        expireBefore(nanos - TIMEOUT_NANOS);
        Piece piece = new Piece(
                new Place(message, start), new Place(message, end), first, last, nanos, new Slice().wrap(data.copy()));
        remove(byStart.get(piece.from()));
        remove(byEnd.get(piece.to()));
        byStart.put(piece.from(), piece);
        byEnd.put(piece.to(), piece);
        heldOctets += PIECE_OVERHEAD_OCTETS + data.length;

        Piece tail = piece;
        for (int left = MAX_PIECES; tail != null && !tail.last(); left--) {
            tail = left == 0 ? null : byStart.get(tail.to());
        }
        Deque<Piece> pieces = new ArrayDeque<>();
        for (Piece head = tail; head != null && pieces.size() < MAX_PIECES; head = byEnd.get(head.from())) {
            pieces.addFirst(head);
            if (head.first()) {
                return join(pieces);
            }
        }
        return null;
    }

    private byte[] join(Deque<Piece> pieces) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (Piece piece : pieces) {
            whole.writeBytes(piece.data().octets);
            remove(piece);
        }
        return whole.toByteArray();
    }

    /** Gives up on the pieces from before that time. */
    void expireBefore(long nanos) {
        while (!byStart.isEmpty()) {
            Piece oldest = byStart.values().iterator().next();
            if (oldest.nanos() >= nanos && heldOctets < MAX_OCTETS) {
                return;
            }
            remove(oldest);
            summary.countUnreadable(lossDescription);
        }
    }

    private void remove(@Nullable Piece piece) {
        if (piece != null) {
            byStart.remove(piece.from());
            byEnd.remove(piece.to());
            heldOctets -= PIECE_OVERHEAD_OCTETS + piece.data().length;
        }
    }
}
