package io.iuload.flow;

import io.iuload.profile.Profile;
import java.util.Objects;
import java.util.stream.IntStream;

/** Works out from the load how many UEs one worker needs room for. */
public final class TableSizer {
    /** Bounds the memory of a run whose rate is beyond any machine. */
    private static final double MAX_DEFAULT_UES = 1_000_000;

    private final Profile profile;
    private final int workers;
    /** The UEs that would be waiting out their longest timer if the peer fell silent. */
    private final double waiting;

    public TableSizer(Profile profile, int workers, long longestTimeoutNanos) {
        this.profile = profile;
        this.workers = workers;
        waiting = Math.min(
                profile.peakRate() / profile.shard().count() * (double) longestTimeoutNanos / 1e9, MAX_DEFAULT_UES);
    }

    /** Room for the UEs that are held, for those that wait for answers, and for so many more among all workers. */
    public long ues(int more) {
        double shards = profile.shard().count();
        double population = profile.load().population() / shards;
        double held = 1.1 * profile.peakRate() * (holdNanos() / 1e9) / shards;
        double needed = Math.min(held + waiting, 1.02 * profile.plannedFlows() / shards) + population + 1024 + more;
        double ues = profile.maxUes().isPresent()
                ? profile.maxUes().getAsInt()
                : Math.min(needed, Math.max(8 * MAX_DEFAULT_UES, population + 1024));
        return (long) Math.ceil(ues / workers);
    }

    /** How many of them may be waiting for answers at once. With {@code max-ues}, all of them. */
    public long waitingUes(int more) {
        return profile.maxUes().isPresent() ? ues(more) : (long) Math.ceil((waiting + more) / workers);
    }

    /** The mean holding time of the mix in which that is longest. */
    private double holdNanos() {
        double[] holds = profile.flows().stream()
                .mapToDouble(flow -> flow.outline().holdNanos())
                .toArray();
        return profile.load().phases().stream()
                .map(profile::weights)
                .filter(Objects::nonNull)
                .distinct()
                .mapToDouble(mix -> IntStream.range(0, holds.length)
                        .mapToDouble(flow -> mix.share(flow) * holds[flow])
                        .sum())
                .max()
                .orElse(0);
    }
}
