package io.iuload.results;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.function.Consumer;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/** The Chronicle Queue of a run. One thread at a time may append. */
public final class RunLog implements AutoCloseable {
    /** Chronicle's default would make an 80 MiB file of the shortest run. */
    private static final int BLOCK_SIZE = 1 << 22;

    static {
        // Chronicle would otherwise report its use to its makers.
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
    }

    private final ChronicleQueue queue;
    private final ExcerptAppender appender;

    public RunLog(RunDirectory directory) {
        queue = builder(directory).build();
        appender = queue.createAppender();
        // It is opened in the background, and then handed to the recorder.
        appender.singleThreadedCheckDisabled(true);
    }

    private static SingleChronicleQueueBuilder builder(RunDirectory directory) {
        return SingleChronicleQueueBuilder.binary(directory.intervals()).blockSize(BLOCK_SIZE);
    }

    public void append(Entry entry) {
        try (DocumentContext document = appender.writingDocument()) {
            EntryCodec.write(document.wire(), entry);
        }
    }

    /** Reads what is there now, and changes nothing. */
    public static void read(RunDirectory directory, Consumer<Entry> reader) throws IOException {
        File[] files = directory.intervals().toFile().listFiles((parent, name) -> name.endsWith(".cq4"));
        if (files == null || files.length == 0) {
            String cause = Files.exists(directory.path())
                    ? "not a run directory: it has no queue in intervals/"
                    : "no such directory";
            throw new FileSystemException(directory.path().toString(), null, cause);
        }
        try (ChronicleQueue queue = builder(directory).readOnly(true).build();
                ExcerptTailer tailer = queue.createTailer()) {
            while (tailer.readDocument(wire -> EntryCodec.read(wire, reader))) {
                Thread.onSpinWait();
            }
        } catch (RuntimeException | InternalError e) {
            throw new IOException(directory.path() + ": cannot read the run: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        try (queue) {
            appender.close();
        }
    }
}
