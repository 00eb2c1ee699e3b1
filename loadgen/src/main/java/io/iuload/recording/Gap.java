package io.iuload.recording;

import java.util.List;

/** The times that connections of one shape spent before one of their steps, in seconds. */
final class Gap {
    /** Below this a gap is the core's own processing time, and not worth a line. */
    static final double SHORTEST = 0.005;

    private double count;
    private double sum;
    private double squares;
    private double min = Double.POSITIVE_INFINITY;
    private double max;

    /** What the connections that the capture's end cut add: their time beyond the minimum, and how many got past. */
    private double cutExcess;

    private double cutCount;

    void add(double seconds) {
        count++;
        sum += seconds;
        squares += seconds * seconds;
        min = Math.min(min, seconds);
        max = Math.max(max, seconds);
    }

    void add(Gap other) {
        count += other.count;
        sum += other.sum;
        squares += other.squares;
        min = Math.min(min, other.min);
        max = Math.max(max, other.max);
    }

    void forgetCut() {
        cutExcess = 0;
        cutCount = 0;
    }

    /** That share of a cut connection spent this long here, and either went on or was still waiting. */
    void addCut(double seconds, double share, boolean wentOn) {
        cutExcess += share * Math.max(0, seconds - min);
        cutCount += wentOn ? share : 0;
    }

    double max() {
        return max;
    }

    double mean() {
        return min + excess();
    }

    /** All the time that was spent, over the gaps that ended: the likeliest mean of an exponential distribution. */
    private double excess() {
        return (Math.max(0, sum - count * min) + cutExcess) / (count + cutCount);
    }

    /** The chance that a gap lasts at least this long. Few samples say little about the spread. */
    double survival(double seconds) {
        double scale = Math.max(excess(), Math.max(SHORTEST, min * Math.max(0.01, 1 / count)));
        return Math.exp(-Math.max(0, seconds - min) / scale);
    }

    /** Steps that hold for the same mean time, with about the same spread. */
    List<String> holds() {
        double mean = mean();
        double seenMean = sum / count;
        double deviation = Math.sqrt(Math.max(0, squares / count - seenMean * seenMean));
        double variation = seenMean > 0 ? deviation / seenMean : 0;
        if (mean < SHORTEST) {
            return List.of();
        } else if (variation < 0.15 || deviation < SHORTEST) {
            return List.of("hold: " + Words.time(mean));
        } else if (variation < 0.85 && min > 0.05 * mean) {
            return List.of("hold: " + Words.time(mean * (1 - variation)), exponential(mean * variation));
        } else if (variation < 1.5 || mean < 1) {
            return List.of(exponential(mean));
        }
        // Two exponential distributions that each make half of the mean.
        double rare = (1 - Math.sqrt((variation * variation - 1) / (variation * variation + 1))) / 2;
        return List.of("choose: [" + branch(1 - rare, mean) + ", " + branch(rare, mean) + "]");
    }

    private static String branch(double share, double mean) {
        return "{weight: " + Words.number(100 * share) + ", steps: [" + exponential(mean / 2 / share) + "]}";
    }

    private static String exponential(double mean) {
        return "hold: {exponential: " + Words.time(mean) + "}";
    }
}
