package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.cli.Main;
import io.iuload.metrics.FlowRecord;
import io.iuload.profile.Profile;
import io.iuload.report.CsvReport;
import io.iuload.report.JsonReport;
import io.iuload.results.Capacity;
import io.iuload.results.CapacityFile;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Trial;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** What scripts and stored profiles rely on. CommandsIT opens the stored runs. */
class CompatibilityTest {
    private static final Path LOADGEN = Path.of(System.getProperty("iuload.root"), "loadgen");
    private static final Path RESOURCES = LOADGEN.resolve("src/test/resources");

    /** Their keys are names from the run, and what lies below "value" is JER. */
    private static final Set<String> BY_NAME = Set.of(
            "procedures",
            "causes",
            "flowsByName",
            "flowFailures",
            "lostMessages",
            "events",
            "violations",
            "violationDetails",
            "settings",
            "p99Micros");

    private final Set<String> listing = new TreeSet<>();

    @TempDir
    Path directory;

    static Stream<Path> releasedProfiles() {
        return IntStream.rangeClosed(1, Profile.FORMAT_VERSION)
                .mapToObj(version -> RESOURCES.resolve("format-" + version + "/profiles"))
                .flatMap(
                        profiles -> Stream.of(profiles.toFile().list()).sorted().map(profiles::resolve));
    }

    @ParameterizedTest
    @MethodSource("releasedProfiles")
    void aProfileOfEachFormatVersionStillOpens(Path file) throws IOException {
        assertFalse(Plan.check(Profile.read(file, Profile.Overrides.NONE), 1)
                .flows()
                .isEmpty());
    }

    @Test
    void theCommandsFlagsAndResultFieldsAreThoseListed() throws IOException {
        CommandLine main = new CommandLine(Main.class);
        main.getSubcommands().values().forEach(command -> addCommand(command.getCommandSpec()));
        Stream.of(Judgement.Verdict.values())
                .forEach(verdict -> listing.add("exit " + verdict.exitCode() + " " + verdict));
        addResults();

        Files.write(LOADGEN.resolve("target/interface.txt"), listing);
        List<String> listed = Files.readAllLines(RESOURCES.resolve("interface.txt"));
        assertEquals(
                List.of(),
                without(listed, listing),
                "scripts rely on these, and they are gone or have changed: bring them back");
        assertEquals(
                List.of(),
                without(listing, listed),
                "these are new, and will have to stay: cp loadgen/target/interface.txt loadgen/src/test/resources/");
    }

    private static List<String> without(Collection<String> lines, Collection<String> others) {
        return lines.stream().filter(line -> !others.contains(line)).toList();
    }

    /** A line for each use, so that whatever takes more than before only adds lines. */
    private void addCommand(CommandSpec command) {
        String name = command.qualifiedName();
        command.options()
                .forEach(option -> Stream.of(option.names()).forEach(flag -> {
                    addUses(name + " " + flag, option);
                    if (option.isMultiValue()) {
                        listing.add(name + " " + flag + " VALUE " + flag + " VALUE");
                    }
                    if (option.required()) {
                        listing.add(name + " needs " + flag);
                    }
                }));
        command.positionalParameters().forEach(parameter -> addUses(name, parameter));
    }

    private void addUses(String before, ArgSpec argument) {
        IntStream.rangeClosed(argument.arity().min(), Math.min(argument.arity().max(), 2))
                .forEach(values -> listing.add(before + " VALUE".repeat(values)));
    }

    /** Of a run that has something in every list. */
    private void addResults() throws IOException {
        Lab lab = Lab.of("""
                flows:
                  good: {steps: [page, {rab-setup: amr-12.2}]}
                  bad: {steps: [page, {security-mode: {expect: reset}}]}
                load: [{rate: 10/s, for: 1s}]
                thresholds: {flows: {success: 99%}}
                flow-records: 10
                simulated-rnc: {break: rab-reported-twice, rab-queuing: 100%}
                """);
        Tally strays = Tally.empty();
        strays.lost().add("link-down", 1);
        strays.unexpected().computeIfAbsent("Paging", message -> new Counts()).add("late", 1);
        FlowRecord flow = new FlowRecord("bad", "1", 0, 1, 1, "paging", 1, "failed", "reset");
        Summary summary = Summary.read(Stored.run(
                lab,
                directory,
                new Entry.Shard(1, 2, 0, ""),
                new Entry.Warning("beware"),
                new Entry.WorkerInterval(0, 0, 0, 0, 0, 0, 0, strays),
                new Entry.LinkEvent(0, "link", "active"),
                new Entry.Flows(List.of(flow))));
        addFields("summary.json ", JSON.std.anyFrom(JsonReport.format(summary)), false);
        Trial trial = Trial.of(
                "trials/01",
                10,
                new Judgement(Judgement.Verdict.FAIL, List.of("why"), List.of("beware"), List.of()),
                summary);
        Capacity capacity = new Capacity(Capacity.Ending.FOUND, trial, trial, 0.02, List.of(trial));
        addFields("capacity.json ", JSON.std.anyFrom(CapacityFile.format(capacity)), false);

        StringWriter intervals = new StringWriter();
        CsvReport.intervals(summary, intervals);
        addColumns("csv", intervals);
        StringWriter flows = new StringWriter();
        CsvReport.flows(summary, flows);
        addColumns("flows", flows);
    }

    private void addFields(String path, Object value, boolean byName) {
        if (value instanceof Map<?, ?> map && !path.endsWith(".value")) {
            if (byName) {
                listing.add(path + " object");
            }
            map.forEach((key, inner) ->
                    addFields(path + "." + (byName ? "*" : key), inner, !byName && BY_NAME.contains(key)));
        } else if (value instanceof List<?> list) {
            list.forEach(item -> addFields(path + "[]", item, false));
        } else {
            listing.add(path + " "
                    + (value instanceof Number
                            ? "number"
                            : value instanceof Boolean ? "boolean" : value instanceof String ? "string" : "object"));
        }
    }

    private void addColumns(String format, StringWriter csv) {
        String[] names = csv.toString().lines().findFirst().orElseThrow().split(",");
        IntStream.range(0, names.length)
                .forEach(index ->
                        listing.add("report --format %s column %02d %s".formatted(format, index + 1, names[index])));
    }
}
