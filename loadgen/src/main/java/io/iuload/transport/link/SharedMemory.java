package io.iuload.transport.link;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.CloseHelper;
import org.agrona.IoUtil;

/**
 * A private directory for memory-mapped files: in {@code /dev/shm} if they fit, or else among the temporary files.
 *
 * <p>Its name says how many bytes it claims, so that runs that start together do not count on the same room. Its owner
 * locks a file in it, and the kernel drops that lock however the owner ends, so the next run can tell what to remove.
 */
final class SharedMemory implements AutoCloseable {
    private static final String PREFIX = "iuload-mapped-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "(\\d{1,15})-\\d+");
    private static final String LOCK = "lock";

    /** A directory that has no lock by then was left between two system calls. */
    private static final Duration TIME_TO_LOCK = Duration.ofHours(1);

    /** Closing any channel to a file drops the process's lock on it, so our own are never opened again. */
    private static final Set<Path> OWN_DIRECTORIES = new HashSet<>();

    private final Path directory;
    private final FileChannel lock;

    private SharedMemory(Path parent, long bytes) throws IOException {
        directory = Files.createTempDirectory(parent, PREFIX + bytes + "-");
        Path unlocked = directory.resolve("unlocked");
        lock = FileChannel.open(unlocked, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        lock.lock();
        Files.move(unlocked, directory.resolve(LOCK));
        OWN_DIRECTORIES.add(directory);
    }

    static SharedMemory claim(long bytes) throws IOException {
        return claim(bytes, Path.of("/dev/shm"), Path.of(System.getProperty("java.io.tmpdir")));
    }

    static synchronized SharedMemory claim(long bytes, Path... places) throws IOException {
        for (Path place : places) {
            if (Files.isDirectory(place) && Files.isWritable(place)) {
                SharedMemory memory = new SharedMemory(place, bytes);
                if (memory.removeAbandoned(place) <= place.toFile().getUsableSpace()) {
                    return memory;
                }
                memory.close();
            }
        }
        throw new IOException("no room for " + (bytes >> 20) + " MiB of shared memory in " + places[0] + " or "
                + places[places.length - 1] + ": name another place with -Djava.io.tmpdir in IULOAD_JAVA_OPTS");
    }

    /** Names a directory that is not there yet, as Aeron wants to make it. */
    String driverDirectory() {
        return directory.resolve("aeron").toString();
    }

    /** Gives up, as another program has filled the file system: that is how the JVM reports it of a mapped file. */
    IOException closeAsFull(InternalError fault) {
        close();
        return new IOException("no room is left for shared memory in " + directory.getParent(), fault);
    }

    /** Removes what killed runs left there, and returns the bytes that the living claim. */
    private long removeAbandoned(Path place) throws IOException {
        long claimed = 0;
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(place, PREFIX + "*")) {
            for (Path entry : entries) {
                Matcher name = NAME.matcher(entry.getFileName().toString());
                if (name.matches() && isAbandoned(entry)) {
                    IoUtil.delete(entry.toFile(), true);
                } else if (name.matches()) {
                    claimed += Long.parseLong(name.group(1));
                }
            }
        }
        return claimed;
    }

    private boolean isAbandoned(Path other) {
        try {
            if (OWN_DIRECTORIES.contains(other)
                    || !Files.isDirectory(other, NOFOLLOW_LINKS)
                    || !Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(directory))) {
                return false;
            }
            if (!Files.exists(other.resolve(LOCK))) {
                return Files.getLastModifiedTime(other)
                        .toInstant()
                        .plus(TIME_TO_LOCK)
                        .isBefore(Instant.now());
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                return channel.tryLock() != null;
            }
        } catch (IOException e) {
            // Its owner, or another run, is removing it.
            return false;
        }
    }

    /** Files that are mapped stay usable, and their memory is freed with the last mapping. */
    @Override
    public void close() {
        synchronized (SharedMemory.class) {
            IoUtil.delete(directory.toFile(), true);
            CloseHelper.quietClose(lock);
            OWN_DIRECTORIES.remove(directory);
        }
    }
}
