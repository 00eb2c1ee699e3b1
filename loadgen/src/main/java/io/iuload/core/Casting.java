package io.iuload.core;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.engine.Draws;
import io.iuload.profile.Phase;
import io.iuload.profile.Script;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which flow an arrival plays and how long it holds: by the profile's draws, or as its script says. */
final class Casting {
    private record Scripted(Script script, Column nextHold) {}

    private final Core core;
    private final long[] phaseEnds;
    private final @Nullable Weights[] weights;
    private final @Nullable Scripted scripted;
    private int phase;

    Casting(Core core) {
        this.core = core;
        List<Phase> phases = core.profile.load().phases();
        phaseEnds = phases.stream().mapToLong(Phase::endNanos).toArray();
        weights = phases.stream().map(core.profile::weights).toArray(Weights[]::new);
        Script script = core.profile.script();
        scripted = script == null ? null : new Scripted(script, core.ues.table.column());
    }

    /** Whether the load starts any flow. If not, the RNC starts them all. */
    boolean hasArrivals() {
        return core.profile.weights() != null;
    }

    int flow(long index, long key, long due) {
        if (scripted != null) {
            return scripted.script.flow(index);
        }
        while (phase < phaseEnds.length - 1 && due - core.meter().loadStart() >= phaseEnds[phase]) {
            phase++;
        }
        return requireNonNull(weights[phase]).pick(Draws.uniform(key));
    }

    /** The mean holding time of the mix in which that is longest. */
    double holdNanos(List<FlowPlan> plans) {
        return Stream.of(weights)
                .filter(Objects::nonNull)
                .distinct()
                .mapToDouble(mix -> IntStream.range(0, plans.size())
                        .mapToDouble(flow -> mix.share(flow) * plans.get(flow).holdNanos())
                        .sum())
                .max()
                .orElse(0);
    }

    void onStart(int ue, long index) {
        if (scripted != null && ue != NONE) {
            scripted.nextHold.set(ue, scripted.script.firstHold(index));
        }
    }

    long hold(int ue, long drawnNanos) {
        return scripted == null ? drawnNanos : scripted.script.hold(scripted.nextHold.add(ue, 1) - 1);
    }
}
