package io.iuload.profile;

import org.jspecify.annotations.Nullable;

/** A named part of the load, which is judged and marked on its own. Times are from the start of the load. */
public record Phase(
        String name,
        String description,
        long startNanos,
        long endNanos,
        YamlNode thresholds,
        YamlNode weights,
        @Nullable Population population) {
    /** UEs that are kept active by replacing each flow that ends. A fill rate of 0 is as fast as they are taken. */
    public record Population(int ues, double fillRate) {}

    public long nanos() {
        return endNanos - startNanos;
    }
}
