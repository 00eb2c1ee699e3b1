package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.Load;
import io.iuload.profile.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReadyProfilesTest {
    static List<Path> profiles() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("iuload.root"), "profiles"))) {
            return files.sorted().toList();
        }
    }

    @Test
    void theBuiltInProfilePlansAHundredThousandFlowsInTenSeconds() {
        Load load = Profile.builtIn(Profile.Overrides.NONE).load();
        assertEquals(100_000, load.flows(), 1e-6);
        assertEquals(10_000_000_000L, load.nanos());
    }

    @ParameterizedTest
    @MethodSource("profiles")
    void passesAndSaysWhatItIsFor(Path file) throws IOException {
        Profile profile = Profile.read(file, new Profile.Overrides(null, null, 1L));
        Lab lab = new Lab(profile, 1, false);
        // Without a delay, a closed loop would never let the clock move.
        lab.wires.forEach(wire -> wire.delayNanos = profile.load().population() > 0 ? 100_000_000 : 0);
        lab.run();

        assertEquals(List.of(), lab.summary().judgement().reasons());
        assertEquals(0, lab.held());
        Plan plan = Plan.check(profile, 1);
        assertEquals(List.of(), plan.warnings(false));
        ThresholdForecast forecast = new ThresholdForecast(plan);
        lab.total().procedures().forEach((name, procedure) -> {
            assertTrue(forecast.runs(name), name);
            assertTrue(forecast.isTimed(name) || procedure.response().getTotalCount() == 0, name);
        });
        assertTrue(Files.readString(file).startsWith("# "));
        assertEquals(
                Plan.check(profile, 1).flows(),
                Plan.check(Profile.of("resolved", profile.toYaml()), 1).flows());
    }
}
