package io.iuload.profile;

import java.util.Arrays;
import java.util.List;

/** Picks among alternatives in proportion to their weights. */
public final class Weights {
    private final double[] cumulative;

    /** Each alternative may have a {@code weight}, which is 1 by default. */
    public Weights(YamlNode where, List<Options> alternatives) {
        cumulative = alternatives.stream()
                .mapToDouble(each -> Units.weight(each.get("weight", "1")))
                .toArray();
        Arrays.parallelPrefix(cumulative, Double::sum);
        double total = cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
        if (total == 0) {
            throw where.error("expected at least one entry with a weight above 0");
        }
        Arrays.setAll(cumulative, i -> cumulative[i] / total);
    }

    /** Returns the alternative that a uniform number from 0 up to 1 falls on. */
    public int pick(double uniform) {
        int low = 0;
        int high = cumulative.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (uniform < cumulative[middle]) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    public double share(int index) {
        return cumulative[index] - (index == 0 ? 0 : cumulative[index - 1]);
    }
}
