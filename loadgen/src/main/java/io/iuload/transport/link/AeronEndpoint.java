package io.iuload.transport.link;

import io.aeron.Aeron;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.driver.MediaDriver;
import io.aeron.exceptions.AeronException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Aeron over UDP, with a driver that runs on the polling thread. Streams go one way, so the side that connects opens a
 * port of its own for the answers, and names that in its first message.
 */
final class AeronEndpoint implements Endpoint {
    static final int STREAM = 2905;

    private static final Duration LIVENESS_TIMEOUT = Duration.ofSeconds(4);

    private final LinkUrl url;
    private final AeronDriver driver;
    private final Aeron aeron;
    private final Deque<Image> unacceptedImages = new ArrayDeque<>();

    AeronEndpoint(LinkUrl url) throws IOException {
        this.url = url;
        MediaDriver.Context context = new MediaDriver.Context()
                .publicationTermBufferLength(AeronDriver.TERM_LENGTH)
                .imageLivenessTimeoutNs(LIVENESS_TIMEOUT.toNanos())
                .publicationConnectionTimeoutNs(LIVENESS_TIMEOUT.toNanos())
                .publicationLingerTimeoutNs(TimeUnit.MILLISECONDS.toNanos(100))
                .timerIntervalNs(TimeUnit.MILLISECONDS.toNanos(100))
                // What matters shows as a channel that closes.
                .errorHandler(error -> {
                    if (error instanceof InternalError fault) {
                        throw fault;
                    }
                });
        driver = new AeronDriver(2, context);
        aeron = driver.client;
        try {
            if (url.listens()) {
                aeron.addSubscription(
                        channel(url.address().getAddress(), url.address().getPort()),
                        STREAM,
                        unacceptedImages::add,
                        image -> {});
            }
        } catch (AeronException e) {
            close();
            throw new IOException(e.getMessage(), e);
        }
    }

    private static String channel(InetAddress host, int port) {
        String address = host.getHostAddress();
        return "aeron:udp?endpoint=" + (address.contains(":") ? "[" + address + "]" : address) + ":" + port;
    }

    @Override
    public @Nullable Channel open() throws IOException {
        invoke();
        if (url.listens()) {
            return unacceptedImages.isEmpty() ? null : new AeronChannel(this, unacceptedImages.remove());
        }
        // Connecting a datagram socket sends nothing, and tells which of our addresses leads to the peer.
        try (DatagramSocket probe = new DatagramSocket()) {
            probe.connect(url.address());
            Subscription answers = aeron.addSubscription(channel(probe.getLocalAddress(), 0), STREAM);
            return new AeronChannel(
                    this,
                    aeron.addExclusivePublication(
                            channel(url.address().getAddress(), url.address().getPort()), STREAM),
                    answers);
        } catch (AeronException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Publishes only ever to the host that the image comes from. */
    Publication replyTo(Image image, int port) {
        String source = image.sourceIdentity();
        return aeron.addExclusivePublication(
                "aeron:udp?endpoint=" + source.substring(0, source.lastIndexOf(':') + 1) + port, STREAM);
    }

    void invoke() {
        driver.invoke();
    }

    @Override
    public void close() {
        driver.close();
    }
}
