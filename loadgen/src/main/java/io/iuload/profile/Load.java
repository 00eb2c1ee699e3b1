package io.iuload.profile;

import java.util.List;
import java.util.stream.Stream;

/** When flows arrive. The segments are the schedule of the open model; a population's is empty. */
public record Load(List<Phase> phases, List<Segment> segments) {
    public boolean isEmpty() {
        return phases.isEmpty();
    }

    public long nanos() {
        return isEmpty() ? 0 : phases.get(phases.size() - 1).endNanos();
    }

    /** Those on the schedule. How many a population takes depends on the peer. */
    public double flows() {
        return segments.stream().mapToDouble(Segment::flows).sum();
    }

    public double peakRate() {
        return segments.stream().mapToDouble(Segment::peakRate).max().orElse(0);
    }

    public boolean isPoisson() {
        return !isEmpty() && segments.stream().allMatch(Segment::poisson);
    }

    /** The largest population that is held, or 0. */
    public int population() {
        return populations().mapToInt(Phase.Population::ues).max().orElse(0);
    }

    /** Whether the peer's answers alone set the pace of some phase. */
    public boolean isClosedLoop() {
        return populations().anyMatch(population -> population.fillRate() == 0);
    }

    private Stream<Phase.Population> populations() {
        return phases.stream().flatMap(phase -> Stream.ofNullable(phase.population()));
    }
}
