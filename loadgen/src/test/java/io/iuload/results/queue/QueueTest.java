package io.iuload.results.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import net.openhft.chronicle.core.time.SetTimeProvider;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to a queue, what came before stays readable, and the run does not pass. */
class QueueTest {
    private static final long SECOND = 1_000_000_000;
    private static final int INTERVALS = 50;
    private static final int FLOWS = 10;

    @TempDir
    Path path;

    private final SetTimeProvider clock = new SetTimeProvider("2026-03-01T12:00:00");
    private final AtomicLong freeBytes = new AtomicLong(Long.MAX_VALUE);

    @Test
    void aLiveRunShowsWhatItHasSoFar() throws IOException {
        try (QueueWriter log = begin()) {
            append(log, 0, 7);

            assertStopsAt(7, "the run has no recorded end");
        }
    }

    @Test
    void aFullDiskLeavesRoomForTheEnd() throws IOException {
        try (QueueWriter log = begin()) {
            append(log, 0, 7);
            freeBytes.set(900_000);
            String error =
                    assertThrows(IOException.class, () -> append(log, 7, 8)).getMessage();
            log.append(new Entry.End(7 * SECOND, true, error, ""));
        }

        assertStopsAt(7, "the disk is full");
    }

    @Test
    void aRunGoesOnOverMidnight() throws IOException {
        try (QueueWriter log = begin()) {
            for (int day = 0; day < 4; day++) {
                append(log, day * 10, day * 10 + 10);
                clock.advanceMillis(TimeUnit.DAYS.toMillis(1));
            }
            log.append(new Entry.End(40 * SECOND, false, "", ""));
        }
        Summary summary = Summary.read(new RunDirectory(path));

        assertEquals(5, new RunDirectory(path).queueFiles().size());
        assertEquals(40 * FLOWS, summary.total().count(Count.SUCCEEDED));
        assertEquals(Judgement.Verdict.PASS, summary.judgement().verdict());
    }

    @Test
    void aWallClockThatStepsBackOverMidnightLosesNothing() throws IOException {
        AtomicLong millis = new AtomicLong(clock.currentTimeMillis());
        try (QueueWriter log = begin(millis::get)) {
            append(log, 0, 10);
            millis.addAndGet(-TimeUnit.DAYS.toMillis(2));
            append(log, 10, 20);
            log.append(new Entry.End(20 * SECOND, false, "", ""));
        }

        assertEquals(20 * FLOWS, Summary.read(new RunDirectory(path)).total().count(Count.SUCCEEDED));
    }

    @Test
    void aWallClockThatLeapsAheadAndIsSetRightLosesNothing() throws IOException {
        AtomicLong millis = new AtomicLong(clock.currentTimeMillis());
        try (QueueWriter log = begin(millis::get)) {
            append(log, 0, 10);
            millis.addAndGet(TimeUnit.DAYS.toMillis(400));
            append(log, 10, 20);
            millis.addAndGet(-TimeUnit.DAYS.toMillis(400));
            append(log, 20, 30);
            log.append(new Entry.End(30 * SECOND, false, "", ""));
        }
        Summary summary = Summary.read(new RunDirectory(path));

        assertEquals(30 * FLOWS, summary.total().count(Count.SUCCEEDED));
        assertEquals(Judgement.Verdict.PASS, summary.judgement().verdict());
    }

    @ParameterizedTest
    @ValueSource(strings = {"cut", "flip", "wipe"})
    void damageAnywhereKeepsAllThatCameBefore(String kind) throws IOException {
        Path file = whole();
        byte[] sound = Files.readAllBytes(file);
        String text = new String(sound, StandardCharsets.ISO_8859_1);
        int first = text.indexOf("startNanos", text.indexOf("closedLoop"));
        int last = text.indexOf("loadedNanos");
        Random random = new Random(kind.hashCode());
        for (int round = 0; round < 25; round++) {
            // A place in a document, since the padding between them holds nothing.
            int at = text.indexOf("activeUes", first + random.nextInt(last - first - 500)) + random.nextInt(100);
            long before = Pattern.compile("activeUes")
                            .matcher(text.substring(0, at + 9))
                            .results()
                            .count()
                    - 1;
            try (RandomAccessFile damaged = new RandomAccessFile(file.toFile(), "rw")) {
                damaged.seek(at);
                switch (kind) {
                    case "cut" -> damaged.setLength(at);
                    case "flip" -> damaged.write(sound[at] ^ 1 << random.nextInt(8));
                    default -> damaged.write(new byte[600]);
                }
                assertStopsAt(before, "the queue is damaged at byte");
                damaged.seek(at);
                damaged.write(sound, at, last + 4096 - at);
            }
        }
    }

    @Test
    void chroniclesOwnTailerReadsEveryDocument() throws IOException {
        whole();
        List<String> events = new ArrayList<>();
        try (ChronicleQueue queue = SingleChronicleQueueBuilder.binary(path.resolve("intervals"))
                        .readOnly(true)
                        .build();
                ExcerptTailer tailer = queue.createTailer()) {
            while (tailer.readDocument(wire -> events.add(wire.readEvent(String.class)))) {
                assertTrue(events.size() <= INTERVALS + 2);
            }
        }

        assertEquals(
                List.of("start", "interval", "end"), events.stream().distinct().toList());
        assertEquals(INTERVALS + 2, events.size());
    }

    private void assertStopsAt(long intervals, String reason) throws IOException {
        Summary summary = Summary.read(new RunDirectory(path));
        assertEquals(intervals * FLOWS, summary.total().count(Count.SUCCEEDED));
        assertEquals(Judgement.Verdict.INVALID, summary.judgement().verdict());
        assertTrue(summary.judgement().reasons().get(0).contains(reason), summary.judgement()::toString);
    }

    private Path whole() throws IOException {
        try (QueueWriter log = begin()) {
            append(log, 0, INTERVALS);
            log.append(new Entry.End(INTERVALS * SECOND, false, "", ""));
        }
        return new RunDirectory(path).queueFiles().get(0);
    }

    private QueueWriter begin() throws IOException {
        return begin(clock);
    }

    private QueueWriter begin(net.openhft.chronicle.core.time.TimeProvider time) throws IOException {
        QueueWriter log = new QueueWriter(RunDirectory.create(path), freeBytes::get, time, QueueWriter.BLOCK_SIZE);
        log.append(new Entry.Start(
                "test", 1, 1, "spin", 0, List.of(), SECOND, List.of(), false, Map.of(), LoadIntent.UNKNOWN));
        return log;
    }

    private static void append(QueueWriter log, int from, int to) throws IOException {
        for (int second = from; second < to; second++) {
            Tally tally = Tally.empty();
            tally.counts().add(Count.PLANNED.key(), FLOWS);
            tally.counts().add(Count.SUCCEEDED.key(), FLOWS);
            log.append(new Entry.WorkerInterval(0, second * SECOND, (second + 1) * SECOND, 0, 0, 0, 0, tally));
        }
    }
}
