package io.iuload.link;

import io.aeron.Aeron;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.LangUtil;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/** A media driver of this process's own, sized for a container, and IPC links through it. */
public final class EmbeddedAeron implements AutoCloseable {
    /** The two ends of one link. */
    public record Pair(Link near, Link far) {}

    static final int TERM_LENGTH = 1 << 20;
    private static final long BYTES_PER_PAIR = 2 * 3L * TERM_LENGTH + (1 << 16);
    private static final long DRIVER_BYTES = 16 << 20;

    /** A process that was stopped for a while should end as an invalid run, not as an Aeron error. */
    private static final Duration PATIENCE = Duration.ofHours(1);

    private final SharedMemory memory;
    private final int pairs;
    private final MediaDriver driver;
    private final Aeron aeron;
    private int streams;

    public EmbeddedAeron(int pairs) throws IOException {
        this(pairs, TERM_LENGTH);
    }

    /** A link is full with half a term in it. */
    public EmbeddedAeron(int pairs, int termLength) throws IOException {
        this.pairs = pairs;
        memory = memoryFor(pairs);
        driver = MediaDriver.launch(driverContext(memory)
                .ipcTermBufferLength(termLength)
                .threadingMode(ThreadingMode.SHARED)
                .sharedIdleStrategy(new SleepingMillisIdleStrategy(1)));
        aeron = Aeron.connect(clientContext(driver));
    }

    static SharedMemory memoryFor(int pairs) throws IOException {
        return SharedMemory.claim(DRIVER_BYTES + pairs * BYTES_PER_PAIR);
    }

    static MediaDriver.Context driverContext(SharedMemory memory) {
        return new MediaDriver.Context()
                .aeronDirectoryName(memory.driverDirectory())
                .dirDeleteOnShutdown(true)
                .termBufferSparseFile(false)
                .performStorageChecks(false)
                .ipcTermBufferLength(TERM_LENGTH)
                .clientLivenessTimeoutNs(PATIENCE.toNanos())
                .publicationUnblockTimeoutNs(2 * PATIENCE.toNanos());
    }

    static Aeron.Context clientContext(MediaDriver driver) {
        return new Aeron.Context()
                .aeronDirectoryName(driver.aeronDirectoryName())
                .driverTimeoutMs(PATIENCE.toMillis())
                .preTouchMappedMemory(true)
                // The default handler would swallow what a role throws while it polls.
                .subscriberErrorHandler(LangUtil::rethrowUnchecked);
    }

    /** As often as was announced. */
    public Pair pair() {
        int there = ++streams;
        int back = ++streams;
        AeronLink near = link(there, back);
        AeronLink far = link(back, there);
        while (!near.isConnected() || !far.isConnected()) {
            LockSupport.parkNanos(100_000);
        }
        if (streams == 2 * pairs) {
            // All is mapped and needs no name any more, so from here on even a kill leaves nothing behind.
            memory.close();
        }
        return new Pair(near, far);
    }

    private AeronLink link(int out, int in) {
        return new AeronLink(
                aeron.addExclusivePublication("aeron:ipc?mtu=" + AeronLink.MTU, out),
                aeron.addSubscription("aeron:ipc", in));
    }

    @Override
    public void close() {
        CloseHelper.closeAll(aeron, driver, memory);
    }
}
