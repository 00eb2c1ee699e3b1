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
 * Chooses each trial's rate from the trials so far: it doubles until one does not pass, halves the gap, and then repeats
 * both ends. A rate is what most of its trials say, so one trial that noise has spoilt is outvoted and the search goes on.
 */
public final class Search {
    /** Rates are flows a second, and the resolution is a share of the result. */
    public record Bounds(double firstRate, double lowestRate, double highestRate, double resolution, int trials) {}

    private static final MathContext DIGITS = new MathContext(4);

    /** An overloaded trial takes long to drain, so the way down is taken in longer strides. */
    private static final double DOWN = 4;

    /** The trials of one rate. */
    private record Votes(List<Trial> trials) {
        double rate() {
            return trials.get(0).flowsPerSecond();
        }

        long count(Judgement.Verdict verdict) {
            return trials.stream().filter(trial -> trial.verdict() == verdict).count();
        }

        boolean passes() {
            return 2 * count(Judgement.Verdict.PASS) > trials.size();
        }

        /** One invalid trial may be no more than a hiccup of the host. */
        boolean isOpen() {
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

        Trial witness() {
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
    private final TreeMap<Double, Votes> byRate = new TreeMap<>();

    public Search(Bounds bounds) {
        this.bounds = bounds;
    }

    public void add(Trial trial) {
        trials.add(trial);
        byRate.computeIfAbsent(trial.flowsPerSecond(), rate -> new Votes(new ArrayList<>()))
                .trials
                .add(trial);
    }

    /** Empty once the search is over. */
    public OptionalDouble next() {
        return trials.size() < bounds.trials ? wanted() : OptionalDouble.empty();
    }

    private OptionalDouble wanted() {
        if (trials.isEmpty()) {
            return OptionalDouble.of(bounds.firstRate);
        }
        Votes low = low();
        Votes high = high();
        OptionalDouble open = byRate.values().stream()
                .filter(Votes::isOpen)
                .mapToDouble(Votes::rate)
                .findFirst();
        if (open.isPresent()) {
            return open;
        }
        if (low != null && high == null && low.rate() < bounds.highestRate) {
            return OptionalDouble.of(Math.min(round(2 * low.rate()), bounds.highestRate));
        }
        if (low == null && high != null && high.rate() > bounds.lowestRate) {
            return OptionalDouble.of(Math.max(round(high.rate() / DOWN), bounds.lowestRate));
        }
        if (low != null && high != null && high.rate() > low.rate() * (1 + bounds.resolution)) {
            return OptionalDouble.of(round(Math.sqrt(low.rate() * high.rate())));
        }
        return Stream.of(high, low)
                .filter(Objects::nonNull)
                .filter(votes -> !votes.isConfirmed())
                .mapToDouble(Votes::rate)
                .findFirst();
    }

    /** For a search that is over, or that was cut short. */
    public Capacity result(boolean cutShort) {
        Votes low = low();
        Votes high = high();
        Capacity.Ending ending;
        if (cutShort || wanted().isPresent()) {
            ending = cutShort ? Capacity.Ending.CUT_SHORT : Capacity.Ending.TRIALS_USED;
        } else if (high == null || low == null) {
            ending = high == null ? Capacity.Ending.HIGHEST_RATE : Capacity.Ending.LOWEST_RATE;
        } else {
            ending = high.verdict() == Judgement.Verdict.FAIL ? Capacity.Ending.FOUND : Capacity.Ending.GENERATOR_LIMIT;
        }
        return new Capacity(
                ending,
                low == null ? null : low.witness(),
                high == null ? null : high.witness(),
                bounds.resolution,
                List.copyOf(trials));
    }

    /** The lowest rate that does not pass. */
    private @Nullable Votes high() {
        return byRate.values().stream()
                .filter(votes -> !votes.passes())
                .findFirst()
                .orElse(null);
    }

    /** The highest rate below that. */
    private @Nullable Votes low() {
        return byRate.values().stream()
                .takeWhile(Votes::passes)
                .reduce((lower, higher) -> higher)
                .orElse(null);
    }

    private static double round(double rate) {
        return BigDecimal.valueOf(rate).round(DIGITS).doubleValue();
    }
}
