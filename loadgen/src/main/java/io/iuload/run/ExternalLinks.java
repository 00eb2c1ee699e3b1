package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import io.iuload.results.queue.Entry;
import io.iuload.transport.link.Endpoint;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.LinkUrl;
import io.iuload.transport.link.StandbyLink;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.LinkSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.agrona.concurrent.SystemNanoClock;

/** The links of one process to the outside, and what happened to them. */
public final class ExternalLinks implements AutoCloseable {
    private final LinkSet links;
    private final StandbyLink standby;
    private final List<Endpoint> endpoints = new ArrayList<>();
    private final Queue<Entry.LinkEvent> events = new ConcurrentLinkedQueue<>();

    /**
     * Binds the listening addresses at once, so that a mistake shows before anything is sent. From then on the transport
     * accepts peers, so if there is such an address it also stands by.
     */
    ExternalLinks(Network network, boolean asCore, List<LinkUrl> urls, Supplier<Tap> taps, LongSupplier elapsedNanos)
            throws IOException {
        int[] remote = asCore ? network.rncPointCodes() : network.corePointCodes();
        int[] local = asCore ? network.corePointCodes() : network.rncPointCodes();
        links = new LinkSet(
                network,
                local,
                remote,
                SystemNanoClock.INSTANCE,
                (link, event) -> events.add(new Entry.LinkEvent(elapsedNanos.getAsLong(), link, event)));
        try {
            for (LinkUrl url : urls) {
                if (url.rncId().isPresent() && network.indexOf(url.rncId().getAsInt()) < 0) {
                    throw new IOException(url.text() + ": there is no RNC with that id under network");
                }
                Endpoint endpoint = url.endpoint();
                endpoints.add(endpoint);
                links.add(url, endpoint, taps);
            }
        } catch (IOException e) {
            links.close();
            throw e;
        }
        standby = new StandbyLink(links);
        if (urls.stream().anyMatch(LinkUrl::listens)) {
            standBy();
        }
    }

    /** Answers M3UA on a thread of its own until {@link #resume()}, and keeps what comes for SCCP. */
    void standBy() {
        standby.standBy();
    }

    /** The thread that is to poll the links calls this first. */
    void resume() {
        standby.resume();
    }

    Link unsharedLink() {
        return standby;
    }

    WorkerLinkMux sharedAmong(int users, WorkerLinkMux.Steering steering) {
        return new WorkerLinkMux(standby, users, steering);
    }

    /** Passes on what has happened since the last call. Any thread may call it. */
    void drainEvents(Consumer<Entry.LinkEvent> reader) {
        for (Entry.LinkEvent event = events.poll(); event != null; event = events.poll()) {
            reader.accept(event);
        }
    }

    @Override
    public void close() {
        try {
            resume();
        } finally {
            endpoints.forEach(Endpoint::stopListening);
            links.close();
        }
    }
}
