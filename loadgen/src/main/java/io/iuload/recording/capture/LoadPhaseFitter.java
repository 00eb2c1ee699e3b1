package io.iuload.recording.capture;

import io.iuload.recording.ProfileText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits a few phases, level or ramping, to the arrivals of a capture. What chance explains makes no phase. */
final class LoadPhaseFitter {
    private static final int MAX_PHASES = 24;
    private static final int MAX_BINS = 240;

    /** A phase or a slope must explain this much more than the noise of Poisson arrivals would. */
    private static final double MIN_CHI_SQUARE = 20;

    /** With many arrivals everything is significant; a change must also be this large, relative to the rate. */
    private static final double MIN_RELATIVE_CHANGE = 0.03;

    /** The least-squares line through the bins from one up to another. */
    private record Line(int from, int to, double mean, double slope, double residual) {
        int bins() {
            return to - from;
        }
    }

    private record Split(Line whole, Line left, Line right) {
        double gain() {
            return whole.residual() - left.residual() - right.residual();
        }
    }

    private final double[] counts;

    private LoadPhaseFitter(double[] counts) {
        this.counts = counts;
    }

    /** Returns the items of the load section. */
    static List<String> phases(ArrivalHistogram arrivals, double loadSeconds) {
        double seconds = Math.max(arrivals.count() < 2 ? 1 : 0.001, loadSeconds);
        int bins =
                (int) Math.max(1, Math.min(Math.min(MAX_BINS, Math.max(10, seconds)), (double) arrivals.count() / 4));
        bins = seconds < 1 ? 1 : bins;
        double binSeconds = seconds / bins;
        String pattern = looksLikePoisson(arrivals) ? ", arrivals: poisson" : "";
        List<String> phases = new ArrayList<>();
        for (Line line : new LoadPhaseFitter(arrivals.countsInEqualParts(bins)).fit()) {
            double phaseSeconds = Math.max(0.001, Math.rint(line.bins() * binSeconds * 1000) / 1000);
            double rate = line.mean() * line.bins() / phaseSeconds;
            double swing = Math.max(-rate, Math.min(rate, line.slope() * line.bins() / 2 / binSeconds));
            String load = swing == 0
                    ? "rate: " + ProfileText.rate(rate)
                    : "ramp: " + ProfileText.rate(rate - swing) + ".." + ProfileText.rate(rate + swing);
            phases.add("{" + load + ", for: " + ProfileText.duration(phaseSeconds) + (rate > 0 ? pattern : "") + "}");
        }
        return phases;
    }

    /** Neighbouring counts of Poisson arrivals differ by about their root. The median ignores steps and stalls. */
    private static boolean looksLikePoisson(ArrivalHistogram arrivals) {
        if (arrivals.count() < 50) {
            return false;
        }
        double[] counts = arrivals.countsInEqualParts((int) Math.min(100, arrivals.count() / 10));
        double[] scores = IntStream.range(1, counts.length)
                .filter(i -> counts[i] + counts[i - 1] > 0)
                .mapToDouble(i -> Math.abs(counts[i] - counts[i - 1]) / Math.sqrt(counts[i] + counts[i - 1]))
                .sorted()
                .toArray();
        return scores.length > 0 && scores[scores.length / 2] > 0.35;
    }

    private List<Line> fit() {
        List<Line> lines = new ArrayList<>(List.of(fitLine(0, counts.length)));
        while (lines.size() < MAX_PHASES) {
            Optional<Split> best = lines.stream()
                    .flatMap(line -> IntStream.range(line.from() + 1, line.to())
                            .mapToObj(at -> new Split(line, fitLine(line.from(), at), fitLine(at, line.to()))))
                    .filter(split -> isSignificant(
                            split.gain(), split.whole().mean(), split.whole().bins()))
                    .max(Comparator.comparingDouble(Split::gain));
            if (best.isEmpty()) {
                break;
            }
            int index = lines.indexOf(best.get().whole());
            lines.set(index, best.get().right());
            lines.add(index, best.get().left());
        }
        // An early split may have been in the wrong place, which later ones have made up for.
        for (int i = lines.size() - 1; i > 0; i--) {
            Split split =
                    new Split(fitLine(lines.get(i - 1).from(), lines.get(i).to()), lines.get(i - 1), lines.get(i));
            if (!isSignificant(split.gain(), split.whole().mean(), split.whole().bins())) {
                lines.remove(i);
                lines.set(i - 1, split.whole());
            }
        }
        return lines;
    }

    private static boolean isSignificant(double gain, double mean, int bins) {
        return gain > MIN_CHI_SQUARE * Math.max(1, mean) && gain > bins * Math.pow(MIN_RELATIVE_CHANGE * mean, 2);
    }

    private Line fitLine(int from, int to) {
        double mean = Arrays.stream(counts, from, to).sum() / (to - from);
        double middle = (from + to - 1) / 2.0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int i = from; i < to; i++) {
            xx += (i - middle) * (i - middle);
            xy += (i - middle) * (counts[i] - mean);
            yy += (counts[i] - mean) * (counts[i] - mean);
        }
        double explained = to - from < 3 ? 0 : xy * xy / xx;
        boolean ramps = isSignificant(explained, mean, to - from) && Math.abs(xy / xx) * (to - from) <= 2.2 * mean;
        return ramps ? new Line(from, to, mean, xy / xx, yy - explained) : new Line(from, to, mean, 0, yy);
    }
}
