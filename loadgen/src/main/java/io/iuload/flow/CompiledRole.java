package io.iuload.flow;

import io.iuload.iu.TableSizes;
import io.iuload.load.Role;
import io.iuload.metrics.Catalog;
import java.io.IOException;
import java.util.List;

/** Either end of the interface as one worker plays it. Constructing one compiles the profile, and so checks it. */
public interface CompiledRole extends Role {
    /** Takes the memory for the run. */
    CompiledRole allocate();

    /** Opens the sockets that the profile asks this end for. */
    default void openSockets() throws IOException {}

    Catalog catalog();

    TableSizes sizing();

    /** Each flow in words, for {@code check}. */
    List<FlowPlan> plan();

    /** Which procedures the flows can run and time, for {@code check}. */
    ProcedureForecast forecast();

    /** What the flows do that only the simulated peer can follow, each with what a lab does instead. */
    default List<String> simulationWarnings() {
        return List.of();
    }

    /** Rows and timers in use, of every kind. None may outlast its flow. */
    long rowsAndTimersInUse();
}
