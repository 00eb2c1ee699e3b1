package io.iuload.transport.link;

import io.aeron.Aeron;
import io.aeron.driver.Configuration;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import java.io.IOException;
import java.time.Duration;
import org.agrona.CloseHelper;
import org.agrona.LangUtil;

/**
 * A media driver of this process's own, sized for a container, and its client. Neither has a thread that would take
 * turns from the hot ones: whoever polls the links calls {@link #invoke()}.
 */
final class AeronDriver implements AutoCloseable {
    static final int TERM_LENGTH = 1 << 20;

    /** The driver needs this with the fewest counters that Aeron allows. Its default would make this 47 MiB. */
    private static final long OWN_BYTES = 16 << 20;

    private static final long BYTES_PER_PAIR = 2 * 3L * TERM_LENGTH + (1 << 16);

    /** Driver and client live and die together, and a process may be stopped, or wait for its start, for long. */
    private static final Duration LIVENESS_TIMEOUT = Duration.ofDays(3650);

    final SharedMemory memory;
    final Aeron client;

    private final MediaDriver driver;

    /** Launches a driver with room for so many pairs of streams. */
    AeronDriver(int pairs, MediaDriver.Context context) throws IOException {
        memory = SharedMemory.claim(OWN_BYTES + pairs * BYTES_PER_PAIR);
        try {
            driver = MediaDriver.launch(context.aeronDirectoryName(memory.driverDirectory())
                    .threadingMode(ThreadingMode.INVOKER)
                    .dirDeleteOnShutdown(true)
                    .termBufferSparseFile(false)
                    .performStorageChecks(false)
                    .counterValuesBufferLength(Configuration.COUNTERS_VALUES_BUFFER_LENGTH_MIN)
                    .clientLivenessTimeoutNs(LIVENESS_TIMEOUT.toNanos())
                    .publicationUnblockTimeoutNs(2 * LIVENESS_TIMEOUT.toNanos()));
            driver.sharedAgentInvoker().invoke();
            client = Aeron.connect(new Aeron.Context()
                    .aeronDirectoryName(driver.aeronDirectoryName())
                    .useConductorAgentInvoker(true)
                    .driverAgentInvoker(driver.sharedAgentInvoker())
                    .driverTimeoutMs(LIVENESS_TIMEOUT.toMillis())
                    .preTouchMappedMemory(true)
                    // The default handler would swallow what a role throws while it polls.
                    .subscriberErrorHandler(LangUtil::rethrowUnchecked));
        } catch (InternalError e) {
            throw memory.closeAsFull(e);
        }
    }

    void invoke() {
        driver.sharedAgentInvoker().invoke();
        client.conductorAgentInvoker().invoke();
    }

    @Override
    public void close() {
        CloseHelper.quietCloseAll(client, driver, memory);
    }
}
