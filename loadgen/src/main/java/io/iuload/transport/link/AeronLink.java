package io.iuload.transport.link;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** One Aeron stream each way, within a process. A frame holds a batch of whole messages, and never exceeds the MTU. */
final class AeronLink implements Link {
    static final int MTU = 4096;

    /** A full frame holds roughly this many messages. */
    private static final int MESSAGES_IN_FRAME = 32;

    private final Publication publication;
    private final Subscription subscription;
    private final @Nullable EmbeddedAeron driverToInvoke;
    private int lastFrames;
    private Receiver receiver = (buffer, offset, length) -> {};
    private final FragmentHandler handler = (buffer, offset, length, header) -> deliver(buffer, offset, length);

    AeronLink(Publication publication, Subscription subscription, @Nullable EmbeddedAeron driverToInvoke) {
        this.driverToInvoke = driverToInvoke;
        this.publication = publication;
        this.subscription = subscription;
    }

    boolean isConnected() {
        return publication.isConnected() && subscription.isConnected();
    }

    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return offer(publication, buffer, offset, length);
    }

    @Override
    public int offerAll(DirectBuffer buffer, int offset, int length) {
        int taken = 0;
        while (taken < length) {
            int frame = length - taken <= publication.maxPayloadLength()
                    ? length - taken
                    : fittingLength(buffer, offset + taken);
            if (!offer(buffer, offset + taken, frame)) {
                break;
            }
            taken += frame;
        }
        return taken;
    }

    /** Returns the length of as many messages as fit in a frame. More than those must follow the offset. */
    private int fittingLength(DirectBuffer buffer, int offset) {
        int length = 0;
        while (length + Link.lengthAt(buffer, offset + length) <= publication.maxPayloadLength()) {
            length += Link.lengthAt(buffer, offset + length);
        }
        return length;
    }

    static boolean offer(Publication publication, DirectBuffer buffer, int offset, int length) {
        long result;
        do {
            result = publication.offer(buffer, offset, length);
        } while (result == Publication.ADMIN_ACTION);
        return result > 0;
    }

    @Override
    public int poll(Receiver receiver, int limit) {
        if (this.receiver != receiver) {
            this.receiver = receiver;
        }
        if (driverToInvoke != null) {
            driverToInvoke.beforePoll(lastFrames);
        }
        lastFrames = subscription.poll(handler, Math.max(1, limit / MESSAGES_IN_FRAME));
        return lastFrames;
    }

    private void deliver(DirectBuffer buffer, int offset, int length) {
        for (int at = offset; at < offset + length; ) {
            int next = Link.lengthAt(buffer, at);
            receiver.onMessage(buffer, at, next);
            at += next;
        }
    }
}
