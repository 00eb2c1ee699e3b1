package io.iuload.recording;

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
 * @param size of a NAS message, and otherwise 0
 */
record Step(Kind kind, String options, String remark, int size) {
    /** A step's name, the option that may stand alone, and the procedures that it stood for in the capture. */
    enum Kind {
        PAGED("page", "", "paging initial-ue-message"),
        UNANSWERED("page", "", "paging"),
        ORIGINATED("page", "", "initial-ue-message"),
        RELOCATED_IN("relocate-in", "bearer", "relocation-resource-allocation"),
        COMMON_ID("common-id", "", "common-id"),
        SECURITY_MODE("security-mode", "", "security-mode-control"),
        RAB_SETUP("rab-setup", "bearer", "rab-assignment"),
        RAB_MODIFY("rab-modify", "bearer", "rab-assignment"),
        RAB_RELEASE("rab-release", "id", "rab-assignment"),
        RAB_ASSIGNMENT("rab-assignment", "", "rab-assignment"),
        RAB_RELEASE_REQUEST("rnc-starts", "procedure", "rab-release-request rab-assignment"),
        RAB_MODIFY_REQUEST("rnc-starts", "procedure", "rab-modify-request rab-assignment"),
        DOWNLINK("direct-transfer", "", "direct-transfer"),
        UPLINK("direct-transfer", "", "direct-transfer"),
        RELOCATE("relocate", "type", "relocation relocation-resource-allocation iu-release"),
        RELOCATE_IN_VAIN("relocate", "type", "relocation"),
        RELOCATE_OUT("relocate-out", "to", "relocation iu-release"),
        LOCATION_CONTROL("location-report", "event", "location-reporting-control"),
        LOCATION_REPORT("rnc-starts", "procedure", "location-report"),
        LOCATION_DATA("location-related-data", "type", "location-related-data"),
        SRNS_CONTEXT("srns-context", "", "srns-context-transfer"),
        SRNS_DATA_FORWARD("srns-data-forward", "", "srns-data-forward"),
        DATA_VOLUME("data-volume-report", "", "data-volume-report"),
        INVOKE_TRACE("invoke-trace", "", "cn-invoke-trace"),
        DEACTIVATE_TRACE("deactivate-trace", "", "cn-deactivate-trace"),
        ERROR_FROM_CORE("error-indication", "cause", "error-indication"),
        ERROR_FROM_RNC("rnc-starts", "procedure", "error-indication"),
        RELEASE("iu-release", "", "iu-release"),
        RELEASE_REQUEST("rnc-starts", "procedure", "iu-release-request iu-release"),
        LOST("iu-release", "", ""),
        CUT("iu-release", "", "");

        private final String step;
        private final String main;
        private final String procedures;

        Kind(String step, String main, String procedures) {
            this.step = step;
            this.main = main;
            this.procedures = procedures;
        }

        List<String> procedures() {
            return procedures.isEmpty() ? List.of() : List.of(procedures.split(" "));
        }

        /** Whether it happens only if the radio side obeys a cue. */
        boolean isCued() {
            return step.equals("rnc-starts") || this == UPLINK || (step.startsWith("relocate") && this != RELOCATED_IN);
        }

        boolean isNas() {
            return this == DOWNLINK || this == UPLINK;
        }
    }

    static final String FAILED = "failed: ";

    private static final List<Step> PLAIN =
            Stream.of(Kind.values()).map(kind -> new Step(kind, "", "", 0)).toList();

    static Step of(Kind kind) {
        return PLAIN.get(kind.ordinal());
    }

    /** Leaves out the options that are empty. */
    static Step of(Kind kind, String... options) {
        String joined = join(options);
        return joined.isEmpty() ? of(kind) : new Step(kind, joined, "", 0);
    }

    /** Written out, as a record's own are slow until the compiler has come to them. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Step step
                        && kind == step.kind
                        && size == step.size
                        && options.equals(step.options)
                        && remark.equals(step.remark));
    }

    @Override
    public int hashCode() {
        return ((kind.ordinal() * 31 + size) * 31 + options.hashCode()) * 31 + remark.hashCode();
    }

    static String join(String... options) {
        String joined = "";
        for (String option : options) {
            if (!option.isEmpty()) {
                joined = joined.isEmpty() ? option : joined + ", " + option;
            }
        }
        return joined;
    }

    /** One value stands for itself. */
    static String list(List<?> values) {
        return values.size() == 1 ? values.get(0).toString() : values.toString();
    }

    Step remark(String text) {
        return new Step(kind, options, text, size);
    }

    /** The outcome is the RNC's to give, so the flow goes on whether or not it fails that way again. */
    Step failed(int cause) {
        String name = Causes.NAMES.get(cause);
        return hasFailed() ? this : new Step(kind, join(options, "despite: " + name), FAILED + name, size);
    }

    boolean isPlain() {
        return size == 0 && options.isEmpty() && remark.isEmpty();
    }

    boolean hasFailed() {
        return remark.startsWith(FAILED);
    }

    /** Without what differs between subscribers who do the same. */
    Step outline() {
        return size == 0 ? this : new Step(kind, options, remark, 0);
    }

    /** Those that it asks for. */
    List<String> bearers() {
        Matcher named =
                Pattern.compile("bearer: \\[?([\\w.-]+(?:, [\\w.-]++(?!:))*)").matcher(options);
        return named.results()
                .flatMap(match -> Stream.of(match.group(1).split(", ")))
                .toList();
    }

    String yaml() {
        String all = kind.isNas() ? join((kind == Kind.UPLINK ? "uplink: " : "size: ") + size, options) : options;
        if (all.isEmpty()) {
            return kind.step;
        }
        boolean alone = all.startsWith(kind.main + ": ") && all.indexOf(':') == all.lastIndexOf(':');
        return kind.step + (alone ? all.substring(kind.main.length()) : ": {" + all + "}");
    }
}
