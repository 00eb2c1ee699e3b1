package io.iuload.run;

import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.QueueWriter;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Runs on the fake clock, kept in directories as a real run keeps them. */
final class Stored {
    private Stored() {}

    static RunDirectory run(Lab lab, Path path) throws IOException {
        return run(lab, path, 1_700_000_000_000L);
    }

    static RunDirectory run(Lab lab, Path path, long epochMillis) throws IOException {
        return run(lab, path, new Entry.LoadStart(epochMillis));
    }

    /** With these entries between the start and the intervals. */
    static RunDirectory run(Lab lab, Path path, Entry... opening) throws IOException {
        RunDirectory directory = RunDirectory.create(path);
        try (QueueWriter log = QueueWriter.begin(directory, lab.summary().start())) {
            for (Entry entry : opening) {
                log.append(entry);
            }
            lab.log = entry -> {
                try {
                    log.append(entry);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            };
            lab.run();
        }
        return directory;
    }

    static Window seconds(int from, int to) {
        return new Window(
                new Window.Moment(from * 1_000_000_000L, false), new Window.Moment(to * 1_000_000_000L, false));
    }
}
