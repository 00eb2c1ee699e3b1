package io.iuload.run;

import io.iuload.profile.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Describes the settings and the machine of a run, for those who read its report. */
final class RunConditions {
    private RunConditions() {}

    static Map<String, String> of(Plan plan, RunSession.Setup setup) {
        Map<String, String> conditions = new LinkedHashMap<>();
        conditions.put(
                "iuload",
                Objects.requireNonNullElse(RunConditions.class.getPackage().getImplementationVersion(), "unknown"));
        conditions.put("role", plan.side().name().toLowerCase(Locale.ROOT));
        conditions.put(
                "peer",
                setup.links().isEmpty()
                        ? "embedded simulation"
                        : setup.links().stream()
                                .map(url -> (url.listens() ? "listen " : "connect ") + url.text())
                                .collect(Collectors.joining(", ")));
        conditions.put("warm-up", setup.warmUpNanos() == 0 ? "short" : Units.time(setup.warmUpNanos()));
        if (!setup.threads().cores().isEmpty()) {
            conditions.put("pinned to", setup.threads().cores().toString());
        }
        conditions.put("processor", processor());
        conditions.put("cores", Integer.toString(Runtime.getRuntime().availableProcessors()));
        conditions.put("heap", (Runtime.getRuntime().maxMemory() >> 20) + " MiB");
        conditions.put("system", System.getProperty("os.name") + " " + System.getProperty("os.version"));
        conditions.put("java", System.getProperty("java.vm.name") + " " + Runtime.version());
        return conditions;
    }

    private static String processor() {
        String architecture = System.getProperty("os.arch", "unknown");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(architecture);
        } catch (IOException | UncheckedIOException e) {
            return architecture;
        }
    }
}
