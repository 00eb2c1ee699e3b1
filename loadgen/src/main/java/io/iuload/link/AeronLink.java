package io.iuload.link;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import org.agrona.DirectBuffer;

/** One Aeron stream each way. A message never exceeds the MTU, so there is nothing to reassemble. */
final class AeronLink implements Link {
    private final Publication publication;
    private final Subscription subscription;
    private Receiver receiver = (buffer, offset, length) -> {};
    private final FragmentHandler handler =
            (buffer, offset, length, header) -> receiver.onMessage(buffer, offset, length);

    AeronLink(Publication publication, Subscription subscription) {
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
        return subscription.poll(handler, limit);
    }
}
