package io.iuload.results.queue;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** Where a run keeps its results. */
public record RunDirectory(Path path) {
    /** Makes the directory, and refuses one that holds another run. */
    public static RunDirectory create(Path path) throws IOException {
        RunDirectory directory = new RunDirectory(path);
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "not a directory");
        }
        for (Path taken : List.of(
                directory.intervals(),
                directory.summary(),
                directory.profile(),
                directory.report(),
                directory.capacity(),
                directory.trials())) {
            if (Files.exists(taken)) {
                throw new FileSystemException(
                        path.toString(),
                        null,
                        "already contains " + taken.getFileName() + ", and a run is never overwritten");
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

    /** Removes what a run that never started has left, so that the same command can be given again. */
    public void discard() throws IOException {
        IoUtil.delete(intervals().toFile(), true);
        IoUtil.delete(trials().toFile(), true);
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

    public Path report() {
        return path.resolve("report.html");
    }

    /** Only a search has this file. */
    public Path capacity() {
        return path.resolve("capacity.json");
    }

    public Path trials() {
        return path.resolve("trials");
    }

    /** Returns this directory, or else the shards below it that have a queue. */
    public Stream<RunDirectory> runs() {
        File[] named = path.toFile().listFiles((parent, name) -> name.matches("(shard-?)?\\d+"));
        List<RunDirectory> shards = Stream.ofNullable(Files.exists(intervals()) ? null : named)
                .flatMap(Stream::of)
                .sorted()
                .map(shard -> new RunDirectory(shard.toPath()))
                .filter(shard -> shard.listQueue().length > 0)
                .toList();
        return shards.isEmpty() ? Stream.of(this) : shards.stream();
    }

    private File[] listQueue() {
        return Objects.requireNonNullElse(
                intervals().toFile().listFiles((parent, name) -> name.endsWith(".cq4")), new File[0]);
    }

    /** Returns the files of the queue in order. There is one for each day. */
    public List<Path> queueFiles() throws IOException {
        File[] files = listQueue();
        if (files.length == 0) {
            String cause =
                    Files.exists(path) ? "not a run directory: it has no queue in intervals/" : "no such directory";
            throw new FileSystemException(path.toString(), null, cause);
        }
        return Stream.of(files).map(File::toPath).sorted().toList();
    }

    /** Takes a trial's queue and profile as its own, so that the directory of a search is that of a run too. */
    public void takeOverQueueOf(RunDirectory trial) throws IOException {
        try (Stream<Path> files = Files.list(trial.intervals())) {
            for (Path file : files.toList()) {
                linkOrCopy(file, intervals().resolve(file.getFileName()));
            }
        }
        linkOrCopy(trial.profile(), profile());
    }

    private static void linkOrCopy(Path file, Path copy) throws IOException {
        try {
            Files.createLink(copy, file);
        } catch (FileSystemException | UnsupportedOperationException e) {
            Files.copy(file, copy);
        }
    }

    /** Writes a file whole or not at all. */
    public static void write(Path file, String text) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + ".partial");
        try {
            Files.move(Files.writeString(partial, text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Files.deleteIfExists(partial);
            throw e instanceof FileSystemException ? e : new FileSystemException(file.toString(), null, e.getMessage());
        }
    }
}
