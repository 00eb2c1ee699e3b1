package io.iuload.metrics;

import io.iuload.ranap.MessageType;
import java.util.ArrayList;
import java.util.List;

/**
 * The last twelve messages of a flow in two longs, so that every UE can afford its own. The newest is in the low bits.
 *
 * <pre>
 * | sent: 1 | peer: 2 | code of the message type: 7 |
 * </pre>
 */
public final class MessageHistory {
    private static final int BITS_PER_MESSAGE = 10;
    private static final int MESSAGES_PER_WORD = 6;
    private static final long WORD_MASK = (1L << (BITS_PER_MESSAGE * MESSAGES_PER_WORD)) - 1;
    private static final int LAST_PEER = 3;

    private MessageHistory() {}

    public static long push(long newer, boolean sent, int peer, MessageType type) {
        return ((newer << BITS_PER_MESSAGE) | (sent ? 1 << 9 : 0) | (Math.min(peer, LAST_PEER) << 7) | codeOf(type))
                & WORD_MASK;
    }

    /** Returns the older word, after it has taken what a push is about to drop from the newer. */
    public static long carry(long older, long newer) {
        return ((older << BITS_PER_MESSAGE) | (newer >>> (BITS_PER_MESSAGE * (MESSAGES_PER_WORD - 1)))) & WORD_MASK;
    }

    static List<Evidence.Rung> rungs(long older, long newer) {
        List<Evidence.Rung> rungs = new ArrayList<>();
        for (int i = 2 * MESSAGES_PER_WORD - 1; i >= 0; i--) {
            int bits = (int) ((i < MESSAGES_PER_WORD ? newer : older) >>> (BITS_PER_MESSAGE * (i % MESSAGES_PER_WORD)))
                    & ((1 << BITS_PER_MESSAGE) - 1);
            if (bits != 0) {
                rungs.add(new Evidence.Rung(
                        bits >>> 9 == 1,
                        (bits >>> 7 & LAST_PEER) + 1,
                        typeOf(bits & 0x7F).toString()));
            }
        }
        return rungs;
    }

    /** No type has the code 0, which marks a place that is still empty. */
    private static int codeOf(MessageType type) {
        return type.ordinal() + 1;
    }

    private static MessageType typeOf(int code) {
        return MessageType.values()[code - 1];
    }
}
