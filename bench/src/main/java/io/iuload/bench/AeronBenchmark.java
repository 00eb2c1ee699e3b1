package io.iuload.bench;

import io.aeron.Aeron;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.logbuffer.FragmentHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** What the link alone costs: messages of 150 bytes from one thread to another, with Aeron's default term length. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 2, jvmArgsAppend = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class AeronBenchmark {
    /** Three default terms, and the driver's own file. */
    private static final long NEEDED_BYTES = 256L << 20;

    private final UnsafeBuffer message = new UnsafeBuffer(ByteBuffer.allocateDirect(150));
    private MediaDriver driver;
    private Aeron aeron;
    private Publication publication;
    private AgentRunner receiver;

    /** It reads each message, so that the message has to cross between the cores. */
    private static final class Receiver implements Agent {
        private final Subscription subscription;
        private long sum;
        private final FragmentHandler handler =
                (buffer, offset, length, header) -> sum += buffer.getByte(offset + length - 1);

        Receiver(Subscription subscription) {
            this.subscription = subscription;
        }

        @Override
        public int doWork() {
            return subscription.poll(handler, 256);
        }

        @Override
        public String roleName() {
            return "receiver of " + sum;
        }
    }

    @Setup
    public void start() throws IOException {
        Path shared = Path.of("/dev/shm");
        Path parent = shared.toFile().getUsableSpace() > NEEDED_BYTES
                ? shared
                : Path.of(System.getProperty("java.io.tmpdir"));
        String directory = Files.createTempDirectory(parent, "iuload-bench-").toString();
        driver = MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(directory)
                .dirDeleteOnStart(true)
                .dirDeleteOnShutdown(true)
                .threadingMode(ThreadingMode.SHARED));
        aeron = Aeron.connect(new Aeron.Context().aeronDirectoryName(directory));
        publication = aeron.addExclusivePublication("aeron:ipc", 1);
        receiver = new AgentRunner(
                BusySpinIdleStrategy.INSTANCE,
                Throwable::printStackTrace,
                null,
                new Receiver(aeron.addSubscription("aeron:ipc", 1)));
        AgentRunner.startOnThread(receiver);
    }

    @TearDown
    public void stop() {
        CloseHelper.closeAll(receiver, aeron, driver);
    }

    /** Back-pressure holds the sender to the receiver's pace, so this is the time of the whole way. */
    @Benchmark
    public long rawAeronIpc() {
        long position = publication.offer(message);
        while (position < 0) {
            Thread.onSpinWait();
            position = publication.offer(message);
        }
        return position;
    }
}
