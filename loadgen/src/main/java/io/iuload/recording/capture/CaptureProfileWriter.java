package io.iuload.recording.capture;

import io.iuload.recording.BaseProfile;
import io.iuload.recording.ProfileText;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Writes a recording as a profile for people to read and edit. */
public final class CaptureProfileWriter {
    public static final int DEFAULT_MAX_FLOWS = 20;

    private static final double DEFAULT_DRAIN_SECONDS = 30;

    private CaptureProfileWriter() {}

    /**
     * Returns the profile. It does not name the capture, as a subscriber's trace is often named after the subscriber.
     */
    public static String write(Recording recording, String name, int maxFlows, BaseProfile base) {
        List<FlowMixEstimator.WeightedFlow> flows = FlowMixEstimator.estimate(recording, maxFlows);
        StringBuilder text =
                new StringBuilder(ProfileText.comment("Recorded from a capture. It contains no subscriber data."));
        recording.describe().forEach(line -> text.append(ProfileText.comment(line)));
        text.append("name: ")
                .append(ProfileText.quoted(name))
                .append("\nflows:  # A weight is a number of connections.\n");
        Set<String> names = new HashSet<>();
        double longestSeconds = 0;
        for (FlowMixEstimator.WeightedFlow flow : flows) {
            String unique = ProfileText.uniqueName(flow.pattern.name(), names);
            names.add(unique);
            text.append("  ").append(unique).append(":\n    weight: ").append(weight(flow, recording.arrivals.count()));
            text.append("\n    domain: ").append(flow.pattern.domain()).append("\n    steps:\n");
            for (int i = 0; i < flow.pattern.steps().size(); i++) {
                flow.pattern.gapBefore(i).holdSteps().forEach(hold -> text.append(ProfileText.stepLine(hold, "")));
                RecordedStep step = flow.pattern.steps().get(i);
                text.append(ProfileText.stepLine(step.toYaml(), step.remark()));
            }
            longestSeconds = Math.max(
                    longestSeconds,
                    Stream.of(flow.pattern.gaps)
                            .mapToDouble(GapStatistics::meanSeconds)
                            .sum());
        }
        text.append(recording.bearers.toYaml(flows.stream().flatMap(flow -> flow.pattern.steps().stream())));
        text.append("load:\n");
        LoadPhaseFitter.phases(recording.arrivals, recording.loadSeconds())
                .forEach(phase -> text.append("  - ").append(phase).append('\n'));
        if (2 * longestSeconds > DEFAULT_DRAIN_SECONDS) {
            text.append("drain: ")
                    .append(ProfileText.duration(Math.ceil(longestSeconds + DEFAULT_DRAIN_SECONDS)))
                    .append('\n');
        }
        return text + base.toYaml(false);
    }

    private static String weight(FlowMixEstimator.WeightedFlow flow, long total) {
        String weight = flow.weight < 100
                ? ProfileText.rounded(Math.rint(10 * flow.weight) / 10)
                : Long.toString(Math.round(flow.weight));
        String adopted = flow.weightOfRarerPatterns == 0
                ? ""
                : String.format(
                        Locale.ROOT, ", with %,.0f that had similar but rarer steps", flow.weightOfRarerPatterns);
        return String.format(Locale.ROOT, "%s  # %.1f%%%s", weight, 100 * flow.weight / (double) total, adopted);
    }
}
