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
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** What the link alone costs: messages of 150 bytes between two threads, with Aeron's default term length. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class AeronBenchmark extends Timed {
    /** Three default terms each way, and the driver's own file. */
    private static final long NEEDED_BYTES = 448L << 20;

    private final UnsafeBuffer message = new UnsafeBuffer(ByteBuffer.allocateDirect(150));
    private MediaDriver driver;
    private Aeron aeron;
    private Publication publication;
    private Subscription answers;
    private AgentRunner receiver;
    private long answered;
    private final FragmentHandler onAnswer =
            (buffer, offset, length, header) -> answered += buffer.getByte(offset + length - 1);

    /** It reads each message, so that the message has to cross between the cores. */
    private static final class Receiver implements Agent {
        private final Subscription subscription;
        private long sum;
        private final FragmentHandler handler;

        Receiver(Subscription subscription, @Nullable Publication back) {
            this.subscription = subscription;
            handler = back == null
                    ? (buffer, offset, length, header) -> sum += buffer.getByte(offset + length - 1)
                    : (buffer, offset, length, header) -> send(back, buffer, offset, length);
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
    public void start(BenchmarkParams benchmark) throws IOException {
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
        Publication back = null;
        if (benchmark.getBenchmark().endsWith("RoundTrip")) {
            back = aeron.addExclusivePublication("aeron:ipc", 2);
            answers = aeron.addSubscription("aeron:ipc", 2);
        }
        receiver = new AgentRunner(
                BusySpinIdleStrategy.INSTANCE,
                Throwable::printStackTrace,
                null,
                new Receiver(aeron.addSubscription("aeron:ipc", 1), back));
        AgentRunner.startOnThread(receiver);
    }

    @TearDown
    public void stop() {
        CloseHelper.closeAll(receiver, aeron, driver);
    }

    /** Back-pressure holds the sender to the receiver's pace, so this is the time of the whole way. */
    @Benchmark
    public long rawAeronIpc() {
        return send(publication, message, 0, message.capacity());
    }

    @Benchmark
    public long rawAeronRoundTrip() {
        rawAeronIpc();
        while (answers.poll(onAnswer, 1) == 0) {
            Thread.onSpinWait();
        }
        return answered;
    }

    private static long send(Publication to, DirectBuffer buffer, int offset, int length) {
        long position = to.offer(buffer, offset, length);
        while (position < 0) {
            Thread.onSpinWait();
            position = to.offer(buffer, offset, length);
        }
        return position;
    }
}
