package io.iuload.load;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.profile.Script;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import io.iuload.table.Table;
import io.iuload.transport.WorkerPartition;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which flow an arrival plays and how long it holds: by the profile's draws, or as its script says. */
public final class Casting {
    /** Bounds the memory of a run whose rate is beyond any machine. */
    private static final double MAX_DEFAULT_UES = 1_000_000;

    private record Scripted(Script script, Column nextHold) {}

    private final Profile profile;
    private final long[] phaseEnds;
    private final @Nullable Weights[] weights;
    private final @Nullable Scripted scripted;
    private int phase;

    /** Each flow is a row of the table. */
    public Casting(Profile profile, Table table) {
        this.profile = profile;
        List<Phase> phases = profile.load().phases();
        phaseEnds = phases.stream().mapToLong(Phase::endNanos).toArray();
        weights = phases.stream().map(profile::weights).toArray(Weights[]::new);
        Script script = profile.script();
        scripted = script == null ? null : new Scripted(script, table.column());
    }

    /** Whether the load starts any flow. If not, the RNC starts them all. */
    public boolean hasArrivals() {
        return profile.weights() != null;
    }

    /** The arrival is due so long after the start of the load. */
    public int flow(long index, long key, long elapsed) {
        if (scripted != null) {
            return scripted.script.flow(index);
        }
        while (phase < phaseEnds.length - 1 && elapsed >= phaseEnds[phase]) {
            phase++;
        }
        return requireNonNull(weights[phase]).pick(Draws.uniform(key));
    }

    /** How many of one worker's UEs may be waiting for answers at once. With {@code max-ues}, all of them. */
    public long roomToWait(long longestTimeout, int more, WorkerPartition share) {
        return profile.maxUes().isPresent()
                ? room(longestTimeout, more, share)
                : (long) Math.ceil((waiting(longestTimeout) + more) / share.count());
    }

    /** Those that wait out a timer of a silent peer. */
    private double waiting(long longestTimeout) {
        return Math.min(profile.peakRate() / profile.shard().count() * (double) longestTimeout / 1e9, MAX_DEFAULT_UES);
    }

    /** One worker's room for the UEs that are held, for those that wait for answers, and for so many more. */
    public long room(long longestTimeout, int more, WorkerPartition share) {
        double shards = profile.shard().count();
        double population = profile.load().population() / shards;
        double held = 1.1 * profile.peakRate() * (holdNanos() / 1e9) / shards;
        double needed = Math.min(held + waiting(longestTimeout), 1.02 * profile.plannedFlows() / shards)
                + population
                + 1024
                + more;
        double ues = profile.maxUes().isPresent()
                ? profile.maxUes().getAsInt()
                : Math.min(needed, Math.max(8 * MAX_DEFAULT_UES, population + 1024));
        return (long) Math.ceil(ues / share.count());
    }

    /** The mean holding time of the mix in which that is longest. */
    private double holdNanos() {
        double[] holds = profile.flows().stream()
                .mapToDouble(flow -> flow.outline().holdNanos())
                .toArray();
        return Stream.of(weights)
                .filter(Objects::nonNull)
                .distinct()
                .mapToDouble(mix -> IntStream.range(0, holds.length)
                        .mapToDouble(flow -> mix.share(flow) * holds[flow])
                        .sum())
                .max()
                .orElse(0);
    }

    public void onStart(int ue, long index) {
        if (scripted != null && ue != NONE) {
            scripted.nextHold.set(ue, scripted.script.firstHold(index));
        }
    }

    long hold(int ue, long drawnNanos) {
        return scripted == null ? drawnNanos : scripted.script.hold(scripted.nextHold.add(ue, 1) - 1);
    }
}
