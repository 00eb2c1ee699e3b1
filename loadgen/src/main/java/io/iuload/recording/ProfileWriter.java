package io.iuload.recording;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Writes a recording as a profile for people to read and edit. */
public final class ProfileWriter {
    public static final int USUAL_FLOWS = 20;

    private static final int WIDTH = 118;
    private static final double USUAL_DRAIN = 30;

    private ProfileWriter() {}

    /** It does not name the capture, as a subscriber's trace is often named after the subscriber. */
    public static String write(Recording recording, String name, int mostFlows, Base base) {
        List<Mix.Flow> flows = Mix.of(recording, mostFlows);
        StringBuilder text =
                new StringBuilder(comment("Recorded from a capture. It holds nothing about any subscriber."));
        recording.account().forEach(line -> text.append(comment(line)));
        text.append("name: ").append(Words.quoted(name)).append("\nflows:  # A weight is a number of connections.\n");
        Set<String> names = new HashSet<>();
        double longest = 0;
        for (Mix.Flow flow : flows) {
            String unique = Words.unique(flow.shape.name(), names);
            names.add(unique);
            text.append("  ").append(unique).append(":\n    weight: ").append(weight(flow, recording.arrivals.count()));
            text.append("\n    domain: ").append(flow.shape.key.domain()).append("\n    steps:\n");
            for (int i = 0; i < flow.shape.gaps.length; i++) {
                flow.shape.gaps[i].holds().forEach(hold -> text.append(line(hold, "")));
                Step step = flow.shape.steps().get(i);
                text.append(line(step.yaml(), step.remark()));
            }
            longest = Math.max(
                    longest, Stream.of(flow.shape.gaps).mapToDouble(Gap::mean).sum());
        }
        text.append(recording.bearers.yaml(flows.stream().flatMap(flow -> flow.shape.steps().stream())));
        text.append("load:\n");
        LoadCurve.phases(recording.arrivals, recording.loadSeconds())
                .forEach(phase -> text.append("  - ").append(phase).append('\n'));
        if (2 * longest > USUAL_DRAIN) {
            text.append("drain: ")
                    .append(Words.length(Math.ceil(longest + USUAL_DRAIN)))
                    .append('\n');
        }
        return text + base.yaml(false);
    }

    private static String weight(Mix.Flow flow, long total) {
        String weight = flow.weight < 100
                ? Words.number(Math.rint(10 * flow.weight) / 10)
                : Long.toString(Math.round(flow.weight));
        String adopted = flow.adopted == 0
                ? ""
                : String.format(Locale.ROOT, ", with %,.0f of rarer shapes that are like it", flow.adopted);
        return String.format(Locale.ROOT, "%s  # %.1f%%%s", weight, 100 * flow.weight / (double) total, adopted);
    }

    static String line(String step, String remark) {
        return "      - " + step + (remark.isEmpty() ? "" : "  # " + remark) + "\n";
    }

    static String comment(String text) {
        StringBuilder lines = new StringBuilder();
        String rest = Words.oneLine(text);
        while (rest.length() > WIDTH && rest.lastIndexOf(' ', WIDTH) > 2) {
            int at = rest.lastIndexOf(' ', WIDTH);
            lines.append("# ").append(rest, 0, at).append('\n');
            rest = " " + rest.substring(at);
        }
        return lines + "# " + rest + "\n";
    }
}
