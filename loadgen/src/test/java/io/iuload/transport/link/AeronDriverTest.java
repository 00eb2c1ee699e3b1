package io.iuload.transport.link;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeron.driver.MediaDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AeronDriverTest {
    /** Runs that share a small /dev/shm go by each other's claims, which are in the directories' names. */
    @Test
    void itsFilesFitInWhatItClaims() throws IOException {
        try (AeronDriver driver =
                new AeronDriver(1, new MediaDriver.Context().ipcTermBufferLength(AeronDriver.TERM_LENGTH))) {
            driver.client.addExclusivePublication("aeron:ipc", 1);
            driver.client.addExclusivePublication("aeron:ipc", 2);
            Path directory = Path.of(driver.memory.driverDirectory()).getParent();
            long claimed = Long.parseLong(directory.getFileName().toString().split("-", -1)[2]);
            try (Stream<Path> files = Files.walk(directory)) {
                long used = files.mapToLong(file -> file.toFile().length()).sum();
                assertTrue(used > claimed / 2 && used <= claimed, used + " of " + claimed);
            }
        }
    }
}
