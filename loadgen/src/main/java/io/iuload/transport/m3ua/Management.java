package io.iuload.transport.m3ua;

import io.iuload.capture.Tap;
import io.iuload.transport.link.Channel;
import io.iuload.wire.M3ua;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;

/** Sends the M3UA messages other than DATA on stream 0 of one channel. What a full channel refuses waits, in order. */
final class Management {
    /** Only a peer that asks without ever reading can fill this, and it repeats what stays unanswered. */
    private static final int MOST_WAITING_BYTES = 1 << 16;

    private final Channel channel;
    private final Tap tap;
    private final MessageWriter writer;
    private final ExpandableRingBuffer waiting = new ExpandableRingBuffer(1 << 10, MOST_WAITING_BYTES, false);
    private final ExpandableRingBuffer.MessageConsumer sender =
            (buffer, offset, length, head) -> offer(buffer, offset, length);

    Management(Channel channel, Tap tap, MessageWriter writer) {
        this.channel = channel;
        this.tap = tap;
        this.writer = writer;
    }

    MessageWriter begin(int kind) {
        return writer.begin(kind);
    }

    void send(MessageWriter message) {
        int length = message.end();
        if (!flush() || !offer(message.buffer, 0, length)) {
            waiting.append(message.buffer, 0, length);
        }
    }

    void sendError(int code) {
        send(begin(M3ua.ERR).word(M3ua.ERROR_CODE, code));
    }

    /** Returns whether nothing waits any more. */
    boolean flush() {
        if (!waiting.isEmpty()) {
            waiting.consume(sender, Integer.MAX_VALUE);
        }
        return waiting.isEmpty();
    }

    private boolean offer(DirectBuffer buffer, int offset, int length) {
        boolean sent = channel.offer(0, buffer, offset, length);
        if (sent) {
            tap.record(true, buffer, offset, length);
        }
        return sent;
    }
}
