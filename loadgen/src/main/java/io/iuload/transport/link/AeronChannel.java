package io.iuload.transport.link;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.FragmentHandler;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A publication and an image between two hosts. The first message is the connecting side's port, in two octets. */
final class AeronChannel implements Channel {
    private final AeronEndpoint endpoint;
    private final @Nullable Subscription replySubscription;
    private final FragmentHandler handler = (buffer, offset, length, header) -> onFragment(buffer, offset, length);
    private @Nullable Publication publication;
    private @Nullable Image image;
    private Link.Receiver receiver = (buffer, offset, length) -> {};
    private State state = State.CONNECTING;
    private String reason = "";
    private boolean replyPortSent;
    private int replyPort;

    /** Makes the side that connects. */
    AeronChannel(AeronEndpoint endpoint, Publication publication, Subscription replySubscription) {
        this.endpoint = endpoint;
        this.publication = publication;
        this.replySubscription = replySubscription;
    }

    /** Makes the side that listens. */
    AeronChannel(AeronEndpoint endpoint, Image image) {
        this.endpoint = endpoint;
        this.image = image;
        replySubscription = null;
    }

    @Override
    public boolean offer(int stream, DirectBuffer buffer, int offset, int length) {
        return state == State.OPEN && AeronLink.offer(requireNonNull(publication), buffer, offset, length);
    }

    @Override
    public int poll(Link.Receiver to, int limit) {
        endpoint.invoke();
        if (state == State.CONNECTING) {
            try {
                connect();
            } catch (AeronException e) {
                fail(String.valueOf(e.getMessage()));
            }
        }
        if (state != State.OPEN) {
            return 0;
        }
        if (receiver != to) {
            receiver = to;
        }
        int count = requireNonNull(image).poll(handler, limit);
        if (count == 0 && (image.isClosed() || image.isEndOfStream())) {
            fail("the peer has gone");
        }
        return count;
    }

    private void connect() {
        if (replySubscription != null && !replyPortSent) {
            String own = replySubscription.resolvedEndpoint();
            UnsafeBuffer port = new UnsafeBuffer(new byte[2]);
            port.putShort(
                    0, own == null ? 0 : (short) Integer.parseInt(own.substring(own.lastIndexOf(':') + 1)), BIG_ENDIAN);
            replyPortSent = own != null && requireNonNull(publication).offer(port) > 0;
        } else if (replySubscription != null && replySubscription.imageCount() > 0) {
            image = replySubscription.imageAtIndex(0);
        } else if (image != null && publication == null && image.poll(handler, 1) > 0) {
            if (replyPort == 0) {
                fail("a stream from before this process began");
                return;
            }
            publication = endpoint.replyTo(image, replyPort);
        }
        if (image != null && publication != null && publication.isConnected()) {
            state = State.OPEN;
        }
    }

    private void onFragment(DirectBuffer buffer, int offset, int length) {
        if (state == State.OPEN) {
            receiver.onMessage(buffer, offset, length);
        } else if (length == 2) {
            replyPort = buffer.getChar(offset, BIG_ENDIAN);
        }
    }

    private void fail(String why) {
        reason = why;
        close();
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public String closeReason() {
        return reason;
    }

    @Override
    public void close() {
        state = State.CLOSED;
        CloseHelper.quietCloseAll(publication, replySubscription);
        endpoint.invoke();
    }
}
