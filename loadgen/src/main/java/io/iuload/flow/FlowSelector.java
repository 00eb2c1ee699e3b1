package io.iuload.flow;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.load.Draws;
import io.iuload.profile.ArrivalScript;
import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which flow an arrival plays and how long it holds: by the profile's draws, or as its script says. */
final class FlowSelector {
    private record Scripted(ArrivalScript script, Column nextHold) {}

    private final boolean hasArrivals;
    private final long[] phaseEndNanos;
    private final @Nullable Weights[] weights;
    private final @Nullable Scripted scripted;

    private int phase;

    /** Each flow is a row of the table. */
    FlowSelector(Profile profile, Table table) {
        hasArrivals = profile.weights() != null;
        List<Phase> phases = profile.load().phases();
        phaseEndNanos = phases.stream().mapToLong(Phase::endNanos).toArray();
        weights = phases.stream().map(profile::weights).toArray(Weights[]::new);
        ArrivalScript script = profile.script();
        scripted = script == null ? null : new Scripted(script, table.column());
    }

    /** Whether the load starts any flow. If not, the peer starts them all. */
    boolean hasArrivals() {
        return hasArrivals;
    }

    /** Returns the program for an arrival that is due so long after the start of the load. */
    int select(long index, long key, long elapsedNanos) {
        if (scripted != null) {
            return scripted.script.flow(index);
        }
        while (phase < phaseEndNanos.length - 1 && elapsedNanos >= phaseEndNanos[phase]) {
            phase++;
        }
        return requireNonNull(weights[phase]).pick(Draws.uniform(key));
    }

    void onStart(int flow, long index) {
        if (scripted != null && flow != NONE) {
            scripted.nextHold.set(flow, scripted.script.firstHold(index));
        }
    }

    /** The flow's next holding time, which is the drawn one unless there is a script. */
    long holdNanos(int flow, long drawnNanos) {
        return scripted == null ? drawnNanos : scripted.script.holdNanos(scripted.nextHold.add(flow, 1) - 1);
    }
}
