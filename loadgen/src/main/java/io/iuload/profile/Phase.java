package io.iuload.profile;

import java.util.List;
import java.util.Optional;

/** A stretch of load whose rate, in flows a second, goes straight from one value to another. */
public record Phase(double fromRate, double toRate, long nanos, boolean poisson) {
    private enum Arrivals {
        UNIFORM,
        POISSON
    }

    static Phase parse(Node node) {
        Options options = node.options().only("rate", "ramp", "for", "arrivals");
        Optional<Node> ramp = options.find("ramp");
        if (ramp.isPresent() == options.find("rate").isPresent()) {
            throw node.error("a phase needs either \"rate\" or \"ramp\"");
        }
        if (ramp.isPresent() && !ramp.get().text().contains("..")) {
            throw ramp.get().expected("two rates, such as 100/s..2000/s");
        }
        List<Node> rates = ramp.map(Node::ends).orElseGet(() -> List.of(options.get("rate"), options.get("rate")));
        return new Phase(
                rates.get(0).rate(),
                rates.get(1).rate(),
                options.get("for").positiveDuration(),
                options.get("arrivals", "uniform").oneOf(Arrivals.class) == Arrivals.POISSON);
    }

    /** How many flows arrive, on average. */
    public double flows() {
        return (fromRate + toRate) / 2 * nanos / 1e9;
    }

    public double peakRate() {
        return Math.max(fromRate, toRate);
    }
}
