package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunOptionsTest {
    @Test
    void anOutputThatFailsDoesNotCostTheNext(@TempDir Path directory) throws IOException {
        Output.print(() -> {
            throw new IllegalStateException("in the text");
        });
        Output.writeFile(directory.resolve("first"), () -> {
            throw new OutOfMemoryError("in a chart");
        });
        Output.writeFile(directory.resolve("second"), () -> "kept");

        assertFalse(Files.exists(directory.resolve("first")));
        assertEquals("kept", Files.readString(directory.resolve("second")));
    }
}
