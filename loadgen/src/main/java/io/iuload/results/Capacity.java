package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.Units;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a search found: the best trial that passed, the one that marks the limit above it, and why the search ended. */
public record Capacity(
        Ending ending,
        @Nullable Trial highestPassed,
        @Nullable Trial lowestNotPassed,
        double resolution,
        List<Trial> trials) {
    /** Only the first is a capacity. The others leave a lower bound, if any rate passed. */
    public enum Ending {
        FOUND(""),
        GENERATOR_LIMIT("the generator could not go faster, so give it more workers or a faster machine"),
        HIGHEST_RATE("the search reached --max-rate"),
        LOWEST_RATE("even the lowest rate that a trial can measure did not pass"),
        TRIALS_USED("the search used up --max-trials"),
        CUT_SHORT("the search was stopped before its end");

        private final String explanation;

        Ending(String explanation) {
            this.explanation = explanation;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public double flowsPerSecond() {
        return highestPassed == null ? 0 : highestPassed.flowsPerSecond();
    }

    /** Every flow counts as an attempt. */
    public long busyHourCallAttempts() {
        return Math.round(3600 * flowsPerSecond());
    }

    public boolean isLowerBound() {
        return ending != Ending.FOUND;
    }

    public Judgement.Verdict verdict() {
        if (ending == Ending.CUT_SHORT) {
            return Judgement.Verdict.INVALID;
        }
        return highestPassed != null
                ? Judgement.Verdict.PASS
                : requireNonNull(lowestNotPassed).verdict();
    }

    /** Returns the trial that the directory of the search holds as its own run. */
    public Trial shownTrial() {
        return highestPassed != null ? highestPassed : trials.get(trials.size() - 1);
    }

    /** Returns the warnings of the trial that is shown. */
    public List<String> warnings() {
        return shownTrial().warnings();
    }

    public String statement() {
        String rate = Units.grouped(flowsPerSecond()) + " flows a second within the thresholds";
        if (highestPassed == null) {
            return "No rate passed: " + ending.explanation + ".";
        }
        return isLowerBound()
                ? "The peer carries at least " + rate + "; " + ending.explanation + "."
                : "The peer carries " + rate + ".";
    }

    /** Says what goes wrong first above the capacity. It is empty if every rate passed. */
    public String describeLimit() {
        if (lowestNotPassed == null) {
            return "";
        }
        return "At " + Units.grouped(lowestNotPassed.flowsPerSecond()) + " a second: "
                + lowestNotPassed.reasons().get(0)
                + (lowestNotPassed.cause().isEmpty()
                        ? ""
                        : "; most failed flows had the cause " + lowestNotPassed.cause())
                + ".";
    }
}
