package io.iuload.capacity;

import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import io.iuload.profile.YamlNode;
import io.iuload.results.Trial;
import io.iuload.results.Window;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The load of a trial: a rest, a ramp-in that lasts until the held UEs have filled the peer, and the trial itself, to
 * which the profile's thresholds move. A trial is thus a plain run that can be repeated and reported on its own.
 */
public record TrialLoad(long restNanos, long rampInNanos, long durationNanos) {

    private static final long RAMP_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long MIN_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** The growth of the backlog is taken from thirds of a trial. */
    private static final int MIN_INTERVALS = 6;

    /**
     * Without a time of its own, the ramp-in lasts as long as a flow takes to settle. With a fixed hold, a peer that is
     * full refuses only at the end of each round of that hold, so a shorter trial is put at the end of the second.
     */
    public static long defaultRampInNanos(double settleNanos, double holdNanos, long trialNanos) {
        return RAMP_NANOS + (long) Math.max(settleNanos, 2 * holdNanos - (double) trialNanos);
    }

    /** Returns the part of the run that a trial's figures are taken from. */
    public Window measuredWindow() {
        long start = restNanos + rampInNanos;
        return new Window(new Window.Moment(start, false), new Window.Moment(start + durationNanos, false));
    }

    public Profile profileAt(Profile profile, double flowsPerSecond) {
        YamlNode root = profile.source();
        String rate = BigDecimal.valueOf(flowsPerSecond).toPlainString() + "/s";
        long rampNanos = Math.min(RAMP_NANOS, rampInNanos);
        List<YamlNode> phases = new ArrayList<>();
        addPhase(phases, profile, "rest", "rate", "0/s", restNanos);
        addPhase(phases, profile, "ramp", "ramp", "0/s.." + rate, rampNanos);
        addPhase(phases, profile, "settle", "rate", rate, rampInNanos - rampNanos);
        addPhase(phases, profile, Trial.PHASE, "rate", rate, durationNanos);
        phases.set(phases.size() - 1, phases.get(phases.size() - 1).with("thresholds", thresholds(profile)));
        long intervalNanos = Math.max(
                MIN_INTERVAL_NANOS, Math.min(profile.reporting().intervalNanos(), durationNanos / MIN_INTERVALS));
        return profile.with("thresholds", root.derive(""))
                .with("load", YamlNode.list("--duration", phases))
                .with("interval", root.derive(intervalNanos + "ns"))
                // The UEs that are still held are released at once.
                .with("drain", root.derive("0s"));
    }

    private static void addPhase(
            List<YamlNode> phases, Profile profile, String name, String shape, String rate, long lengthNanos) {
        YamlNode blank = profile.source().derive("");
        if (lengthNanos > 0) {
            phases.add(blank.with("name", blank.derive(name))
                    .with(shape, blank.derive(rate))
                    .with(
                            "for",
                            blank.derive(BigDecimal.valueOf(lengthNanos, 9)
                                            .stripTrailingZeros()
                                            .toPlainString() + "s"))
                    .with("arrivals", blank.derive(profile.load().isPoisson() ? "poisson" : "uniform")));
        }
    }

    /**
     * A peer that falls behind can still meet a latency for the length of a trial, so it must also keep up. And it can
     * meet the thresholds of one procedure while most flows fail before that, so the flows must succeed too.
     */
    private static YamlNode thresholds(Profile profile) {
        YamlNode given = profile.section("thresholds");
        if (given.entries().isEmpty()) {
            given = given.with(Threshold.FLOWS, given.derive("").with("success", given.derive("100%")))
                    .with(Threshold.VIOLATIONS, given.derive("0"));
        }
        if (given.wordEntries().stream()
                .noneMatch(entry -> entry.key().text().equalsIgnoreCase(Threshold.FLOWS)
                        && !entry.value().entries().isEmpty())) {
            given = given.with(Threshold.FLOWS, given.derive("").with("success", given.derive("99%")));
        }
        return given.with(Threshold.BACKLOG_GROWTH, given.options().get(Threshold.BACKLOG_GROWTH, "1%"));
    }
}
