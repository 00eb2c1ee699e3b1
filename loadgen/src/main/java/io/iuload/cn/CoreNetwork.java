package io.iuload.cn;

import io.iuload.flow.CompiledRole;
import io.iuload.flow.FlowPlan;
import io.iuload.flow.FlowRunner;
import io.iuload.flow.ProcedureForecast;
import io.iuload.flow.TableSizer;
import io.iuload.iu.EventClock;
import io.iuload.iu.RouteStartUp;
import io.iuload.iu.TableSizes;
import io.iuload.load.FlowDriver;
import io.iuload.load.Role.Readiness;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Meter;
import io.iuload.profile.Profile;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.NanoClock;

/** One worker's MSC and SGSN. Constructing it compiles the profile, and so checks it. Not thread-safe. */
public final class CoreNetwork implements CompiledRole {
    /** Room for the UEs that call by themselves, of which the load tells nothing. */
    private static final int CALLERS = 100_000;

    private final Profile profile;
    private final Transport transport;
    private final EventClock clock;
    private final CoreAssembly parts;
    private final FlowRunner runner;
    private final RouteStartUp startUp;
    private final Meter meter;
    private final TableSizes sizing;

    public CoreNetwork(Profile profile, WorkerPartition partition, Transport transport, NanoClock clock) {
        this.profile = profile;
        this.transport = transport;
        this.clock = new EventClock(clock);
        parts = new CoreAssembly(profile, partition, transport, this.clock);
        runner = parts.runner;
        startUp = parts.startUp;
        meter = parts.meter;
        int callers = profile.flows().stream().anyMatch(Profile.Flow::answers) ? CALLERS : 0;
        TableSizer sizer = new TableSizer(profile, partition.count(), parts.transactions.longestTimeoutNanos());
        sizing = new TableSizes(
                sizer.ues(callers), sizer.waitingUes(callers), parts.steps.mostDomains(), parts.steps.mostRabs());
    }

    @Override
    public CoreNetwork allocate() {
        parts.ues.table().seal(sizing.ues());
        TableSizes granted = sizing.limitedTo(parts.ues.table().capacity());
        transport.seal(granted.connections());
        parts.connections.seal();
        parts.rabs.table().seal(granted.rabs());
        parts.transactions.table().seal(granted.transactions());
        parts.items.table().seal(granted.requestedRabs());
        if (parts.subscribers != null) {
            parts.subscribers.allocate();
        }
        meter.allocate(profile.reporting().flowRecords() > 0);
        return this;
    }

    @Override
    public Readiness prepare() {
        return startUp.readiness(0);
    }

    @Override
    public String startFailure() {
        return startUp.failure();
    }

    @Override
    public int poll() {
        clock.onEvent();
        int work = transport.poll(clock.nanoTime());
        startUp.poll();
        work += runner.poll(clock.nanoTime());
        flush();
        return work;
    }

    @Override
    public void flush() {
        transport.flush();
    }

    @Override
    public void closeInterval() {
        transport.collect(meter.current());
        meter.current().setActiveRabs(parts.rabs.granted());
    }

    @Override
    public FlowDriver flows() {
        return runner;
    }

    @Override
    public Meter meter() {
        return meter;
    }

    @Override
    public Catalog catalog() {
        return meter.catalog();
    }

    /** The kinds of first message that some flow answers, by name. */
    public List<String> answered() {
        return parts.router.answered();
    }

    @Override
    public TableSizes sizing() {
        return sizing;
    }

    @Override
    public List<FlowPlan> plan() {
        return IntStream.range(0, profile.flows().size())
                .mapToObj(flow ->
                        FlowPlan.of(profile, flow, profile.flows().get(flow).domain()))
                .toList();
    }

    @Override
    public ProcedureForecast forecast() {
        return parts.compiler.forecast(parts.transactions);
    }

    @Override
    public List<String> simulationWarnings() {
        return parts.steps.simulationWarnings();
    }

    @Override
    public long rowsAndTimersInUse() {
        return (long) parts.flows.rowsAndTimersInUse()
                + transport.rowsAndTimersInUse()
                + parts.connections.indexed()
                + parts.rabs.table().size()
                + parts.transactions.rowsAndTimersInUse()
                + parts.items.table().size();
    }
}
