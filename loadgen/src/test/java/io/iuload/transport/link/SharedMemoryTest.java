package io.iuload.transport.link;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedMemoryTest {
    @TempDir
    Path fast;

    @TempDir
    Path slow;

    @Test
    void roomThatAnotherRunHasClaimedIsNotCountedOn() throws IOException {
        long most = fast.toFile().getUsableSpace() / 4 * 3;
        try (SharedMemory first = SharedMemory.claim(most, fast, slow);
                SharedMemory second = SharedMemory.claim(most, fast, slow)) {
            assertTrue(Path.of(first.driverDirectory()).startsWith(fast));
            assertTrue(Path.of(second.driverDirectory()).startsWith(slow));
            String refusal = assertThrows(IOException.class, () -> SharedMemory.claim(most, fast, slow))
                    .getMessage();
            assertTrue(refusal.startsWith("no room for "), refusal);
        }
        assertEquals(List.of(List.of(), List.of()), List.of(names(fast), names(slow)));
    }

    @Test
    void onlyWhatADeadRunLeftIsRemoved() throws IOException {
        Files.createFile(
                Files.createDirectory(fast.resolve("iuload-mapped-1-1")).resolve("lock"));
        Files.setLastModifiedTime(Files.createDirectory(fast.resolve("iuload-mapped-1-2")), FileTime.fromMillis(0));
        Files.createDirectory(fast.resolve("iuload-mapped-1-3"));
        Files.createFile(slow.resolve("lock"));
        Files.createSymbolicLink(fast.resolve("iuload-mapped-1-4"), slow);
        Files.createFile(
                Files.createDirectory(fast.resolve("iuload-mapped-notes")).resolve("lock"));

        SharedMemory.claim(1, fast).close();

        assertEquals(List.of("iuload-mapped-1-3", "iuload-mapped-1-4", "iuload-mapped-notes"), names(fast));
        assertEquals(List.of("lock"), names(slow));
    }

    private static List<String> names(Path directory) {
        return Stream.of(directory.toFile().list()).sorted().toList();
    }
}
