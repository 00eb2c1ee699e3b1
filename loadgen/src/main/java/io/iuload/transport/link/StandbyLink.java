package io.iuload.transport.link;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A link that a thread of its own can poll while its user is busy elsewhere, so that peers are accepted and M3UA is
 * answered. The messages for the user are kept, and are the first that it gets afterwards. When too many are kept the
 * link is no longer read, and the transport holds the peer back.
 *
 * <p>Between {@link #standBy()} and {@link #resume()} nobody else may use the link.
 */
public final class StandbyLink implements Link {
    private static final int MAX_KEPT_BYTES = 1 << 24;
    private static final int POLL_LIMIT = 64;
    private static final long POLL_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Link link;

    /** Each message comes after its length. */
    private final ExpandableArrayBuffer kept = new ExpandableArrayBuffer();

    private int keptFrom;
    private int keptTo;
    private @Nullable CompletableFuture<Void> polling;
    private volatile boolean standingBy;

    public StandbyLink(Link link) {
        this.link = link;
    }

    /** Starts the thread, unless it is running. */
    public void standBy() {
        if (polling == null) {
            standingBy = true;
            polling = CompletableFuture.runAsync(this::pollUntilResumed, task -> {
                Thread thread = new Thread(task, "iuload-standby");
                thread.setDaemon(true);
                thread.start();
            });
        }
    }

    /** Waits for the thread to end, if it is running, and throws what it threw. */
    public void resume() {
        CompletableFuture<Void> ending = polling;
        polling = null;
        standingBy = false;
        if (ending != null) {
            ending.join();
        }
    }

    private void pollUntilResumed() {
        Receiver keeper = this::keep;
        while (standingBy) {
            if (link.poll(keeper, keptTo < MAX_KEPT_BYTES ? POLL_LIMIT : 0) == 0) {
                LockSupport.parkNanos(POLL_PERIOD_NANOS);
            }
        }
    }

    private void keep(DirectBuffer buffer, int offset, int length) {
        kept.putInt(keptTo, length);
        kept.putBytes(keptTo + Integer.BYTES, buffer, offset, length);
        keptTo += Integer.BYTES + length;
    }

    @Override
    public int poll(Receiver receiver, int limit) {
        return keptTo == 0 || limit == 0 ? link.poll(receiver, limit) : deliverKept(receiver, limit);
    }

    private int deliverKept(Receiver receiver, int limit) {
        int count = 0;
        for (; count < limit && keptFrom < keptTo; count++) {
            int length = kept.getInt(keptFrom);
            keptFrom += Integer.BYTES + length;
            receiver.onMessage(kept, keptFrom - length, length);
        }
        if (keptFrom == keptTo) {
            keptFrom = 0;
            keptTo = 0;
        }
        return count;
    }

    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return link.offer(buffer, offset, length);
    }

    @Override
    public int offerAll(DirectBuffer buffer, int offset, int length) {
        return link.offerAll(buffer, offset, length);
    }

    @Override
    public boolean reportsRoutes() {
        return link.reportsRoutes();
    }

    @Override
    public long discarded() {
        return link.discarded();
    }

    @Override
    public Optional<String> diagnosis(int localPointCode, int remotePointCode) {
        return link.diagnosis(localPointCode, remotePointCode);
    }

    @Override
    public void report(String event) {
        link.report(event);
    }

    @Override
    public boolean isCopy() {
        return link.isCopy();
    }

    @Override
    public boolean isShared() {
        return link.isShared();
    }
}
