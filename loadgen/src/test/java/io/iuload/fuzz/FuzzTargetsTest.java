package io.iuload.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the targets in working order, and each finding fixed. It does no fuzzing. */
class FuzzTargetsTest {
    static Set<String> names() {
        return Fuzzer.TARGETS.keySet();
    }

    @ParameterizedTest
    @MethodSource("names")
    void seedsAreAcceptedAndFindingsStayFixed(String name) throws IOException {
        Target target = Fuzzer.TARGETS.get(name).get();
        List<byte[]> seeds = target.seeds();
        assertFalse(seeds.isEmpty() || target.read(new byte[1]));
        for (int i = 0; i < seeds.size(); i++) {
            assertTrue(target.read(seeds.get(i)), name + " refuses seed " + i);
        }
        for (Path finding : Fuzzer.findings(name)) {
            assertDoesNotThrow(() -> target.read(Files.readAllBytes(finding)), finding::toString);
        }
    }
}
