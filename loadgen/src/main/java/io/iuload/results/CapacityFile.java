package io.iuload.results;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes and reads {@code capacity.json}. Scripts rely on its fields: add to them, and never rename or remove one. */
public final class CapacityFile {
    private static final int FORMAT_VERSION = 1;

    private CapacityFile() {}

    public static String format(Capacity capacity) throws IOException {
        Trial carried = capacity.highestPassed();
        Trial limit = capacity.lowestNotPassed();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("formatVersion", FORMAT_VERSION);
        json.put("verdict", capacity.verdict().toString());
        json.put("statement", (capacity.statement() + " " + capacity.describeLimit()).strip());
        json.put("warnings", capacity.warnings());
        json.put("flowsPerSecond", capacity.flowsPerSecond());
        json.put("atLeast", capacity.isLowerBound());
        json.put("ending", capacity.ending().toString());
        json.put("resolution", capacity.resolution());
        json.put("busyHourCallAttempts", capacity.busyHourCallAttempts());
        json.put("concurrentUes", carried == null ? 0 : carried.concurrentUes());
        json.put("concurrentRabs", carried == null ? 0 : carried.concurrentRabs());
        json.put("carried", carried == null ? null : toJson(carried));
        json.put("limit", limit == null ? null : toJson(limit));
        json.put("trials", capacity.trials().stream().map(CapacityFile::toJson).toList());
        return JSON.std
                        .with(JSON.Feature.PRETTY_PRINT_OUTPUT)
                        .with(JSON.Feature.WRITE_NULL_PROPERTIES)
                        .asString(json) + "\n";
    }

    private static Map<String, Object> toJson(Trial trial) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("directory", trial.directory());
        json.put("flowsPerSecond", trial.flowsPerSecond());
        json.put("verdict", trial.verdict().toString());
        json.put("reasons", trial.reasons());
        json.put("warnings", trial.warnings());
        json.put("cause", trial.cause());
        json.put("successRatio", trial.successRatio());
        json.put("concurrentUes", trial.concurrentUes());
        json.put("concurrentRabs", trial.concurrentRabs());
        json.put("p99Micros", trial.p99Micros());
        return json;
    }

    /** Returns nothing if the directory is that of a plain run. */
    public static Optional<Capacity> read(RunDirectory directory) throws IOException {
        Path file = directory.capacity();
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            Map<String, Object> json = JSON.std.mapFrom(file.toFile());
            if (number(json, "formatVersion").intValue() > FORMAT_VERSION) {
                throw new FileSystemException(file.toString(), null, "it was written by a later iuload");
            }
            List<?> trials = field(json, "trials", List.class);
            return Optional.of(new Capacity(
                    constant(Capacity.Ending.class, json, "ending"),
                    json.get("carried") == null ? null : trial(json.get("carried")),
                    json.get("limit") == null ? null : trial(json.get("limit")),
                    number(json, "resolution").doubleValue(),
                    trials.stream().map(CapacityFile::trial).toList()));
        } catch (JacksonException | IllegalArgumentException e) {
            throw new FileSystemException(
                    file.toString(),
                    null,
                    "damaged: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private static Trial trial(Object json) {
        Map<String, Long> p99 = new TreeMap<>();
        Map<?, ?> latencies = field(json, "p99Micros", Map.class);
        latencies
                .keySet()
                .forEach(name -> p99.put(
                        name.toString(), number(latencies, name.toString()).longValue()));
        List<?> reasons = field(json, "reasons", List.class);
        // Older searches have none.
        List<?> warnings = json instanceof Map<?, ?> map && map.containsKey("warnings")
                ? field(json, "warnings", List.class)
                : List.of();
        return new Trial(
                field(json, "directory", String.class),
                number(json, "flowsPerSecond").doubleValue(),
                constant(Judgement.Verdict.class, json, "verdict"),
                reasons.stream().map(String::valueOf).toList(),
                warnings.stream().map(String::valueOf).toList(),
                field(json, "cause", String.class),
                number(json, "successRatio").doubleValue(),
                number(json, "concurrentUes").longValue(),
                number(json, "concurrentRabs").longValue(),
                p99);
    }

    private static <E extends Enum<E>> E constant(Class<E> type, Object json, String key) {
        return Enum.valueOf(
                type, field(json, key, String.class).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static Number number(Object json, String key) {
        return field(json, key, Number.class);
    }

    private static <T> T field(@Nullable Object json, String key, Class<T> type) {
        if (json instanceof Map<?, ?> map && type.isInstance(map.get(key))) {
            return type.cast(requireNonNull(map.get(key)));
        }
        throw new IllegalArgumentException("\"" + key + "\" is missing, or of the wrong kind");
    }
}
