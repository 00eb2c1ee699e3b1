package io.iuload.recording.capture;

import io.iuload.iu.Causes;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A step as a profile writes it, with a remark on how it went. Steps are all that is kept of a connection, and nothing
 * about a subscriber has a place in one.
 *
 * @param nasOctets the size of a NAS message, and 0 for other steps
 */
public record RecordedStep(StepKind kind, String options, String remark, int nasOctets) {

    static final String FAILURE_PREFIX = "failed: ";

    private static final List<RecordedStep> PLAIN = Stream.of(StepKind.values())
            .map(kind -> new RecordedStep(kind, "", "", 0))
            .toList();

    static RecordedStep of(StepKind kind) {
        return PLAIN.get(kind.ordinal());
    }

    /** Leaves out the options that are empty. */
    static RecordedStep of(StepKind kind, String... options) {
        String joined = joinOptions(options);
        return joined.isEmpty() ? of(kind) : new RecordedStep(kind, joined, "", 0);
    }

    /** This is written out because a record's own method is slow until the JIT has compiled it. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof RecordedStep step
                        && kind == step.kind
                        && nasOctets == step.nasOctets
                        && options.equals(step.options)
                        && remark.equals(step.remark));
    }

    @Override
    public int hashCode() {
        return ((kind.ordinal() * 31 + nasOctets) * 31 + options.hashCode()) * 31 + remark.hashCode();
    }

    static String joinOptions(String... options) {
        String joined = "";
        for (String option : options) {
            if (!option.isEmpty()) {
                joined = joined.isEmpty() ? option : joined + ", " + option;
            }
        }
        return joined;
    }

    /** Writes a single value as itself, and several as a YAML list. */
    static String valueOrList(List<?> values) {
        return values.size() == 1 ? values.get(0).toString() : values.toString();
    }

    RecordedStep remark(String text) {
        return new RecordedStep(kind, options, text, nasOctets);
    }

    /** The outcome is the RNC's to give, so the flow goes on whether or not it fails that way again. */
    RecordedStep withFailure(int cause) {
        String name = Causes.NAMES.get(cause);
        return hasFailed()
                ? this
                : new RecordedStep(kind, joinOptions(options, "despite: " + name), FAILURE_PREFIX + name, nasOctets);
    }

    boolean isPlain() {
        return nasOctets == 0 && options.isEmpty() && remark.isEmpty();
    }

    boolean hasFailed() {
        return remark.startsWith(FAILURE_PREFIX);
    }

    /** Leaves out the NAS size, which differs between subscribers who do the same. */
    RecordedStep withoutNasSize() {
        return nasOctets == 0 ? this : new RecordedStep(kind, options, remark, 0);
    }

    /** Returns the names of the bearers that the step asks for. */
    List<String> bearerNames() {
        Matcher named =
                Pattern.compile("bearer: \\[?([\\w.-]+(?:, [\\w.-]++(?!:))*)").matcher(options);
        return named.results()
                .flatMap(match -> Stream.of(match.group(1).split(", ")))
                .toList();
    }

    public String toYaml() {
        String all = kind.isNas()
                ? joinOptions((kind == StepKind.UPLINK ? "uplink: " : "size: ") + nasOctets, options)
                : options;
        if (all.isEmpty()) {
            return kind.stepName;
        }
        boolean alone = all.startsWith(kind.mainOption + ": ") && all.indexOf(':') == all.lastIndexOf(':');
        return kind.stepName + (alone ? all.substring(kind.mainOption.length()) : ": {" + all + "}");
    }
}
