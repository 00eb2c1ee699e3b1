package io.iuload.results;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agrona.IoUtil;

/** Where a run keeps its results. */
public record RunDirectory(Path path) {
    /** Never over another run. */
    public static RunDirectory create(Path path) throws IOException {
        RunDirectory directory = new RunDirectory(path);
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "not a directory");
        }
        for (Path taken : List.of(directory.intervals(), directory.summary(), directory.profile())) {
            if (Files.exists(taken)) {
                throw new FileSystemException(
                        path.toString(),
                        null,
                        "already holds " + taken.getFileName() + ", and a run is never overwritten");
            }
        }
        Files.createDirectories(path);
        // This fails if another run has just taken the directory.
        Files.createDirectory(directory.intervals());
        return directory;
    }

    public static RunDirectory temporary() throws IOException {
        return create(Files.createTempDirectory("iuload-run-"));
    }

    /** For a run that never started, so that the same command can be given again. */
    public void discard() throws IOException {
        IoUtil.delete(intervals().toFile(), true);
        Files.deleteIfExists(profile());
    }

    public Path intervals() {
        return path.resolve("intervals");
    }

    public Path profile() {
        return path.resolve("profile.yaml");
    }

    public Path summary() {
        return path.resolve("summary.json");
    }
}
