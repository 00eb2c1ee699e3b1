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

    /** Counts the flows on the schedule. How many a population takes depends on the peer. */
    public double flows() {
        return segments.stream().mapToDouble(Segment::flows).sum();
    }

    public double peakRate() {
        return segments.stream().mapToDouble(Segment::peakRate).max().orElse(0);
    }

    /** Returns the most that can arrive in any time of that length, or a little more where the rate ramps. */
    public double mostFlowsWithin(double nanos) {
        double most = 0;
        double flows = 0;
        double length = 0;
        int first = 0;
        for (Segment last : segments) {
            flows += last.flows();
            // What has ended that long before this segment began cannot share a stretch with it.
            for (; length - (double) segments.get(first).nanos() >= nanos; first++) {
                flows -= segments.get(first).flows();
                length -= (double) segments.get(first).nanos();
            }
            length += (double) last.nanos();
            most = Math.max(most, flows);
        }
        return Math.min(most, peakRate() * nanos / 1e9);
    }

    public boolean isPoisson() {
        return !isEmpty() && segments.stream().allMatch(Segment::poisson);
    }

    /** Returns the largest population that is held, or 0. */
    public int population() {
        return populations().mapToInt(Phase.Population::ues).max().orElse(0);
    }

    /** Returns whether the peer's answers alone set the pace of some phase. */
    public boolean isClosedLoop() {
        return populations().anyMatch(population -> population.fillRate() == 0);
    }

    private Stream<Phase.Population> populations() {
        return phases.stream().flatMap(phase -> Stream.ofNullable(phase.population()));
    }
}
