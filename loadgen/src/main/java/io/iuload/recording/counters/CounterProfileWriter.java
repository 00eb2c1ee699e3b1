package io.iuload.recording.counters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.iuload.recording.BaseProfile;
import io.iuload.recording.ProfileText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a counter export as a profile that has a phase for each period, with that period's own mix. */
final class CounterProfileWriter {
    /** These typical flows, each as its name and its YAML, are used unless the base profile has flows. */
    static final Map<String, String> BUILT_IN_FLOWS = Collections.unmodifiableMap(builtInFlows());

    private final CounterExport export;
    private final BaseProfile base;

    CounterProfileWriter(CounterExport export, BaseProfile base) {
        this.export = export;
        this.base = base;
    }

    String write(String name) {
        StringBuilder text = new StringBuilder(ProfileText.comment("Recorded from a counter export."));
        export.describe().forEach(line -> text.append(ProfileText.comment(line)));
        text.append("name: ").append(ProfileText.quoted(name)).append('\n');
        if (base.startableFlowNames().isEmpty()) {
            text.append("flows:  # Counters do not show steps or holding times, so these are typical values.\n");
            export.countsByFlow()
                    .forEach((flow, series) -> text.append("  " + flow + ":\n    weight: "
                            + weight(export.total(series)) + "\n" + BUILT_IN_FLOWS.get(flow)));
        }
        text.append(base.toYaml(!base.startableFlowNames().isEmpty()))
                .append("load:  # The weights are the period's counts.\n");
        export.usedPeriods().forEach(i -> text.append(phase(i)));
        return text.toString();
    }

    private String phase(int index) {
        double sum = export.sumOfPeriod(index);
        String weights = export.countsByFlow().entrySet().stream()
                .map(each -> ProfileText.quoted(each.getKey()) + ": " + weight(each.getValue()[index]))
                .collect(Collectors.joining(", ", ", weights: {", "}"));
        return "  - {name: '" + export.nameOfPeriod(index) + "', rate: "
                + weight(sum * 3600 / (double) export.periodSeconds()) + "/h, for: "
                + ProfileText.duration((double) export.periodSeconds()) + (sum >= 0.01 ? weights : "") + "}"
                + (export.isIncomplete(index) ? "  # counts were missing" : "") + "\n";
    }

    private static String weight(double count) {
        return BigDecimal.valueOf(count)
                .setScale(3, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static Map<String, String> builtInFlows() {
        try (InputStream in = requireNonNull(CounterProfileWriter.class.getResourceAsStream("counted-flows.yaml"))) {
            Map<String, String> flows = new LinkedHashMap<>();
            Pattern.compile("(?m)^  ([\\w-]+):\\R((?:    .*\\R)+)")
                    .matcher(new String(in.readAllBytes(), UTF_8))
                    .results()
                    .forEach(match -> flows.put(match.group(1), match.group(2)));
            return flows;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
