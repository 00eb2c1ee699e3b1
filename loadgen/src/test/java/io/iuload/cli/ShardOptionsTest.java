package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.ProfileException;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ShardOptionsTest {
    private static final Instant NOW = Instant.parse("2026-01-31T14:00:00Z");
    private static final String ARRAY = "SLURM_ARRAY_TASK_MIN=3 SLURM_ARRAY_TASK_MAX=6 SLURM_ARRAY_TASK_ID=4 ";

    private static Map<String, String> environment(String assignments) {
        return Stream.of(assignments.split(" "))
                .map(each -> each.split("="))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    @ParameterizedTest
    @CsvSource({
        "2 / 3, SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2, 2/3",
        "auto, SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_NTASKS=5, 1/2",
        "auto, " + ARRAY + "SLURM_ARRAY_TASK_COUNT=4 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1, 2/4",
        "auto, " + ARRAY + "SLURM_ARRAY_TASK_COUNT=4 SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=3, 3/3",
        "auto/4, JOB_COMPLETION_INDEX=3, 4/4"
    })
    void theShardIsGivenOrAskedOfTheScheduler(String text, String variables, String expected) {
        assertEquals(expected, ShardOptions.parse(text, environment(variables)).toString());
    }

    @ParameterizedTest
    @CsvSource({
        "0/2, A=1, there is no 0/2",
        "3/2, A=1, there is no 3/2",
        "1/257, A=1, 1 to 256 shards",
        "2, A=1, expected I/N",
        "auto, SLURM_PROCID=0 SLURM_NTASKS=2, is not a task of srun",
        "auto/3, SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2, has started 2 tasks",
        "auto, " + ARRAY + "SLURM_ARRAY_TASK_COUNT=3, has gaps",
        "auto, JOB_COMPLETION_INDEX=0, auto/N",
        "auto/2, JOB_COMPLETION_INDEX=2, there is no 3/2",
        "auto/2, JOB_COMPLETION_INDEX=x, JOB_COMPLETION_INDEX: expected"
    })
    void aShardThatCannotBeToldIsRefused(String text, String variables, String cause) {
        String message = assertThrows(ProfileException.class, () -> ShardOptions.parse(text, environment(variables)))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-01-31T14:00Z", "2026-01-31 15:00:00+01:00", "@1769868000", "1769868000"})
    void aStartIsReadAsDatePrintsIt(String text) {
        assertEquals(NOW, ShardOptions.parseTime(text, NOW));
    }

    @ParameterizedTest
    @ValueSource(strings = {"14:00", "2026-01-31T14:00:00", "2025-01-31T14:00:00Z", "1769868000000", "30"})
    void aStartWithoutAZoneOrFarOffIsRefused(String text) {
        assertThrows(ProfileException.class, () -> ShardOptions.parseTime(text, NOW));
    }

    @Test
    void theJobManifestStartsAsManyShardsAsItsCommandLineSays() throws IOException {
        String manifest = Files.readString(Program.ROOT.resolve("deploy/job.yaml"))
                .replace("START_SECONDS", Long.toString(NOW.getEpochSecond()));
        String[] arguments = Pattern.compile("(?m)^ +- (run|/profile/.*|--.*)$")
                .matcher(manifest)
                .results()
                .map(match -> match.group(1))
                .toArray(String[]::new);
        CommandLine.ParseResult run =
                new CommandLine(Main.class).parseArgs(arguments).subcommand();
        int count = ShardOptions.parse(run.matchedOptionValue("--shard", ""), Map.of("JOB_COMPLETION_INDEX", "0"))
                .count();

        assertTrue(manifest.contains("completions: " + count + "\n  parallelism: " + count + "\n"), manifest);
        assertEquals(NOW, ShardOptions.parseTime(run.matchedOptionValue("--start-at", ""), NOW));
    }
}
