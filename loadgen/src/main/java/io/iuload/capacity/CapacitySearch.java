package io.iuload.capacity;

import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Trial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each trial's rate from the trials so far: it doubles until one does not pass, halves the gap, and then
 * repeats both ends. A rate that is tried several times passes if most of its trials pass, so one noisy trial does not
 * end the search.
 */
public final class CapacitySearch {
    /** Rates are flows a second, and the resolution is a share of the result. */
    public record Bounds(double firstRate, double lowestRate, double highestRate, double resolution, int maxTrials) {}

    private static final MathContext DIGITS = new MathContext(4);

    /** An overloaded trial takes long to drain, so the way down is taken in longer strides. */
    private static final double STEP_DOWN_FACTOR = 4;

    /** The trials of one rate. */
    private record RateTrials(List<Trial> trials) {
        double rate() {
            return trials.get(0).flowsPerSecond();
        }

        long count(Judgement.Verdict verdict) {
            return trials.stream().filter(trial -> trial.verdict() == verdict).count();
        }

        boolean passes() {
            return 2 * count(Judgement.Verdict.PASS) > trials.size();
        }

        /** One invalid trial decides nothing, as the host may have stalled for a moment. */
        boolean isUndecided() {
            return 2 * count(Judgement.Verdict.PASS) == trials.size()
                    || (trials.size() == 1 && count(Judgement.Verdict.INVALID) == 1);
        }

        /** The peer is blamed only if two trials blame it. */
        Judgement.Verdict verdict() {
            if (passes()) {
                return Judgement.Verdict.PASS;
            }
            return count(Judgement.Verdict.FAIL) > count(Judgement.Verdict.INVALID)
                    ? Judgement.Verdict.FAIL
                    : Judgement.Verdict.INVALID;
        }

        boolean isConfirmed() {
            return count(verdict()) >= 2;
        }

        Trial representativeTrial() {
            return trials.stream()
                    .filter(trial -> trial.verdict() == verdict())
                    .reduce((first, last) -> last)
                    .orElseGet(() -> trials.stream()
                            .filter(trial -> !trial.passed())
                            .findFirst()
                            .orElseThrow());
        }
    }

    private final Bounds bounds;
    private final List<Trial> trials = new ArrayList<>();
    private final TreeMap<Double, RateTrials> byRate = new TreeMap<>();

    public CapacitySearch(Bounds bounds) {
        this.bounds = bounds;
    }

    public void add(Trial trial) {
        trials.add(trial);
        byRate.computeIfAbsent(trial.flowsPerSecond(), rate -> new RateTrials(new ArrayList<>()))
                .trials
                .add(trial);
    }

    /** Returns the rate of the next trial, or nothing once the search is over. */
    public OptionalDouble next() {
        return trials.size() < bounds.maxTrials ? nextRate() : OptionalDouble.empty();
    }

    private OptionalDouble nextRate() {
        if (trials.isEmpty()) {
            return OptionalDouble.of(bounds.firstRate);
        }
        RateTrials low = highestPassing();
        RateTrials high = lowestNotPassing();
        OptionalDouble open = byRate.values().stream()
                .filter(RateTrials::isUndecided)
                .mapToDouble(RateTrials::rate)
                .findFirst();
        if (open.isPresent()) {
            return open;
        }
        if (low != null && high == null && low.rate() < bounds.highestRate) {
            return OptionalDouble.of(Math.min(round(2 * low.rate()), bounds.highestRate));
        }
        if (low == null && high != null && high.rate() > bounds.lowestRate) {
            return OptionalDouble.of(Math.max(round(high.rate() / STEP_DOWN_FACTOR), bounds.lowestRate));
        }
        if (low != null && high != null && high.rate() > low.rate() * (1 + bounds.resolution)) {
            return OptionalDouble.of(round(Math.sqrt(low.rate() * high.rate())));
        }
        return Stream.of(high, low)
                .filter(Objects::nonNull)
                .filter(rateTrials -> !rateTrials.isConfirmed())
                .mapToDouble(RateTrials::rate)
                .findFirst();
    }

    /** Concludes a search that is over, or that was cut short. */
    public Capacity result(boolean cutShort) {
        RateTrials low = highestPassing();
        RateTrials high = lowestNotPassing();
        Capacity.Ending ending;
        if (cutShort || nextRate().isPresent()) {
            ending = cutShort ? Capacity.Ending.CUT_SHORT : Capacity.Ending.TRIALS_USED;
        } else if (high == null || low == null) {
            ending = high == null ? Capacity.Ending.HIGHEST_RATE : Capacity.Ending.LOWEST_RATE;
        } else {
            ending = high.verdict() == Judgement.Verdict.FAIL ? Capacity.Ending.FOUND : Capacity.Ending.GENERATOR_LIMIT;
        }
        return new Capacity(
                ending,
                low == null ? null : low.representativeTrial(),
                high == null ? null : high.representativeTrial(),
                bounds.resolution,
                List.copyOf(trials));
    }

    private @Nullable RateTrials lowestNotPassing() {
        return byRate.values().stream()
                .filter(rateTrials -> !rateTrials.passes())
                .findFirst()
                .orElse(null);
    }

    /** Only rates below {@link #lowestNotPassing} count. */
    private @Nullable RateTrials highestPassing() {
        return byRate.values().stream()
                .takeWhile(RateTrials::passes)
                .reduce((lower, higher) -> higher)
                .orElse(null);
    }

    private static double round(double rate) {
        return BigDecimal.valueOf(rate).round(DIGITS).doubleValue();
    }
}
