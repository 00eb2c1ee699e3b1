package io.iuload.recording.capture;

import io.iuload.recording.ProfileText;
import java.util.List;

/** Sums up the times that the connections of one pattern spent before one of their steps. All times are in seconds. */
public final class GapStatistics {
    /** Below this a gap is the core's own processing time, and not worth a line. */
    static final double MIN_HOLD_SECONDS = 0.005;

    private double count;
    private double sumSeconds;
    private double sumOfSquares;
    private double minSeconds = Double.POSITIVE_INFINITY;
    private double maxSeconds;

    /** Connections cut by the capture's end add their time beyond the minimum here, and are counted if they went on. */
    private double cutExcessSeconds;

    private double cutCount;

    void add(double seconds) {
        count++;
        sumSeconds += seconds;
        sumOfSquares += seconds * seconds;
        minSeconds = Math.min(minSeconds, seconds);
        maxSeconds = Math.max(maxSeconds, seconds);
    }

    void add(GapStatistics other) {
        count += other.count;
        sumSeconds += other.sumSeconds;
        sumOfSquares += other.sumOfSquares;
        minSeconds = Math.min(minSeconds, other.minSeconds);
        maxSeconds = Math.max(maxSeconds, other.maxSeconds);
    }

    void clearCut() {
        cutExcessSeconds = 0;
        cutCount = 0;
    }

    /** That share of a cut connection spent this long here, and either went on or was still waiting. */
    void addCut(double seconds, double share, boolean wentOn) {
        cutExcessSeconds += share * Math.max(0, seconds - minSeconds);
        cutCount += wentOn ? share : 0;
    }

    public double maxSeconds() {
        return maxSeconds;
    }

    public double meanSeconds() {
        return minSeconds + meanExcessSeconds();
    }

    /** Divides all time beyond the minimum by the gaps that ended, which is the likeliest mean of an exponential. */
    private double meanExcessSeconds() {
        return (Math.max(0, sumSeconds - count * minSeconds) + cutExcessSeconds) / (count + cutCount);
    }

    /** Returns the chance that a gap lasts at least this long. With few samples it assumes a wide spread. */
    double survivalProbability(double seconds) {
        double scale =
                Math.max(meanExcessSeconds(), Math.max(MIN_HOLD_SECONDS, minSeconds * Math.max(0.01, 1 / count)));
        return Math.exp(-Math.max(0, seconds - minSeconds) / scale);
    }

    /** Returns steps that hold for the same mean time, with about the same spread. */
    List<String> holdSteps() {
        double mean = meanSeconds();
        double seenMean = sumSeconds / count;
        double deviation = Math.sqrt(Math.max(0, sumOfSquares / count - seenMean * seenMean));
        double variation = seenMean > 0 ? deviation / seenMean : 0;
        if (mean < MIN_HOLD_SECONDS) {
            return List.of();
        } else if (variation < 0.15 || deviation < MIN_HOLD_SECONDS) {
            return List.of("hold: " + ProfileText.roundedDuration(mean));
        } else if (variation < 0.85 && minSeconds > 0.05 * mean) {
            return List.of(
                    "hold: " + ProfileText.roundedDuration(mean * (1 - variation)), exponential(mean * variation));
        } else if (variation < 1.5 || mean < 1) {
            return List.of(exponential(mean));
        }
        // The wide spread comes from two exponential distributions that each make half of the mean.
        double rare = (1 - Math.sqrt((variation * variation - 1) / (variation * variation + 1))) / 2;
        return List.of("choose: [" + branch(1 - rare, mean) + ", " + branch(rare, mean) + "]");
    }

    private static String branch(double share, double mean) {
        return "{weight: " + ProfileText.rounded(100 * share) + ", steps: [" + exponential(mean / 2 / share) + "]}";
    }

    private static String exponential(double mean) {
        return "hold: {exponential: " + ProfileText.roundedDuration(mean) + "}";
    }
}
