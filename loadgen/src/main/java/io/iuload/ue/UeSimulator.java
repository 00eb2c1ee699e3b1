package io.iuload.ue;

import io.iuload.flow.CompiledRole;
import io.iuload.flow.FlowCompiler;
import io.iuload.flow.FlowHistory;
import io.iuload.flow.FlowPlan;
import io.iuload.flow.FlowRunner;
import io.iuload.flow.Flows;
import io.iuload.flow.ProcedureForecast;
import io.iuload.flow.TableSizer;
import io.iuload.flow.Timers;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.TableSizes;
import io.iuload.load.FlowDriver;
import io.iuload.load.Role.Readiness;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Meter;
import io.iuload.nas.Directory;
import io.iuload.profile.Checks;
import io.iuload.profile.Profile;
import io.iuload.rnc.RncStatistics;
import io.iuload.rnc.UeServingRnc;
import io.iuload.table.Footprint;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.io.IOException;
import java.util.List;
import org.agrona.concurrent.NanoClock;

/**
 * One worker's UEs, behind its part of each RNC. Constructing it puts the classes of this package together and
 * compiles the profile. Not thread-safe.
 */
public final class UeSimulator implements CompiledRole {
    /** So many UEs may wait for answers beyond those that the load's rate accounts for. */
    private static final int SPARE_WAITING_UES = 1024;

    private final Profile profile;
    private final NanoClock clock;
    private final Meter meter = new Meter(new Catalog(Causes.NAMES));
    private final Directory directory;
    private final UeDomainContexts contexts;
    private final IdleSubscribers idle;
    private final ServingRncs rncs;
    private final Flows flows;
    private final Transactions transactions;
    private final FlowRunner runner;
    private final List<FlowPlan> plans;
    private final ProcedureForecast forecast;
    private final TableSizes sizing;
    private final long mostTransactions;

    /** Takes the transport of each RNC. */
    public UeSimulator(Profile profile, WorkerPartition partition, List<Transport> transports, NanoClock clock) {
        this.profile = profile;
        this.clock = clock;
        Catalog catalog = meter.catalog();
        Timers timers = new Timers(profile);
        long ringNanos = Math.min(timers.nanosOrZero("ring"), profile.maxHoldNanos());
        long reconnectNanos = Math.min(timers.nanosOrZero("reconnect"), profile.maxHoldNanos());
        directory = directoryOf(profile, partition);
        contexts = new UeDomainContexts(profile.network(), directory);
        idle = new IdleSubscribers(contexts);
        rncs = new ServingRncs(contexts, transports.size());

        Table flowTable = new Table(Table.Reuse.NEWEST);
        FlowHistory history = new FlowHistory(profile, flowTable, meter, clock);
        flows = new Flows(profile, flowTable, history, meter, clock);
        transactions = new Transactions(flows, history, timers, meter, clock);
        UeFlows ueFlows = new UeFlows(flows, contexts, idle, meter, clock);
        history.attach(ueFlows);

        RncStatistics census = new RncStatistics(catalog, () -> meter);
        RuleBreaches breaches = new RuleBreaches(catalog, census, history, contexts);
        UeProcedures procedures = new UeProcedures(transactions, timers, ringNanos);
        Requests requests = new Requests(flows, transactions, contexts, census.unexpected);
        var connections = new Connections(contexts, rncs, flows, ueFlows, requests, procedures, reconnectNanos, clock);
        procedures.onTimeout(new Timeouts(contexts, connections, transactions, procedures)::onTimeout);
        var role = new UeRole(contexts, rncs, ueFlows, connections, transactions);
        runner = new FlowRunner(profile, flows, transactions, role, timers, meter, clock);

        var release = new IuRelease(contexts, rncs, flows, connections, requests, procedures, meter, clock);
        var usim = new Authentication(contexts, directory, connections, requests, procedures, breaches, meter);
        var mobility = new MobilityManagement(contexts, connections, requests, procedures);
        var calls = new CallControl(contexts, connections, requests, procedures, mobility, flows, ueFlows, ringNanos);
        var sessions =
                new SessionManagement(contexts, connections, requests, procedures, mobility, flows, transactions);
        var paging = new Paging(contexts, directory, rncs, ueFlows, connections, requests, procedures, meter);
        var inbox = new NasInbox(List.of(usim, mobility, calls, sessions), requests, breaches);
        var events = new RadioEvents(contexts, inbox, usim, calls, paging, release, breaches, history);
        census.applyChecks(new Checks(profile), catalog);

        var compiler = new FlowCompiler(flows);
        var program = new ProgramBuilder(compiler);
        var releases = new ReleaseSteps(program, contexts, requests, procedures, release, timers);
        var cs = new CsSteps(program, releases, contexts, procedures, mobility, calls, ueFlows, profile.subscribers());
        var ps = new PsSteps(program, releases, contexts, requests, procedures, mobility, sessions);
        plans = new UeCompiler(compiler, program, cs, ps, releases).compile(profile, catalog, ueFlows);
        forecast = compiler.forecast(transactions);
        requireSubscribers(profile, directory, program.needsCallees() ? 2 : 1);

        TableSizer sizer = new TableSizer(profile, partition.count(), transactions.longestTimeoutNanos());
        sizing = sizingOf(profile, directory, sizer, program);
        mostTransactions = Math.min(sizer.waitingUes(SPARE_WAITING_UES), sizing.ues())
                * UeFlows.MOST_PER_UE
                * program.mostRequests();
        transports.forEach(transport -> transport.describeTo(catalog));
        rncs.attach(UeServingRnc.of(profile, partition, transports, program.domains(), census, events, clock));
        refuseUnusedKeys(profile, timers);
    }

    private static Directory directoryOf(Profile profile, WorkerPartition partition) {
        return new Directory(
                profile.subscribers(),
                profile.shard().index() * partition.count() + partition.index(),
                profile.shard().count() * partition.count());
    }

    private static void requireSubscribers(Profile profile, Directory directory, int least) {
        if (directory.count() < least) {
            throw profile.subscribers().isEmpty()
                    ? profile.source().error("\"subscribers\" is missing: the flows of UEs need IMSIs and keys")
                    : profile.section("subscribers")
                            .error("each worker needs at least " + least + " of the subscribers");
        }
    }

    /** The core may page as many UEs again as the load keeps busy. */
    private static TableSizes sizingOf(Profile profile, Directory directory, TableSizer sizer, ProgramBuilder program) {
        long ues = sizer.ues(0) * (profile.maxUes().isPresent() ? 1 : 2);
        return new TableSizes(
                Math.min(ues, directory.count()), Math.max(1, program.domains().size()), 1 + program.mostPdpContexts());
    }

    private static void refuseUnusedKeys(Profile profile, Timers timers) {
        // The RNCs read these two for themselves, so they are asked for here only to be known.
        timers.nanosOrZero("trafc");
        timers.nanosOrZero("link-up");
        timers.refuseOthers();
        profile.section("reactions").entries().values().forEach(entry -> {
            throw entry.key().error("reactions are those of the core, and these flows are those of UEs");
        });
    }

    /** Whether the profile's flows are those of UEs. One that answers an RNC shows that they are not. */
    public static boolean plays(Profile profile) {
        return profile.flows().stream().noneMatch(Profile.Flow::answers)
                && profile.flows().stream()
                        .flatMap(flow -> flow.outline().namedSteps())
                        .anyMatch(step -> UeStep.isOnlyOfUes(step.name().text()));
    }

    @Override
    public UeSimulator allocate() {
        directory.allocate();
        contexts.allocate();
        Footprint.take(0, () -> idle.fill(directory.count()));
        flows.table().seal(UeFlows.MOST_PER_UE * sizing.ues());
        // The engine holds steps back before the table is full, so it is larger than what must fit.
        transactions.table().seal(mostTransactions + mostTransactions / 4 + 16);
        rncs.allocate(sizing);
        meter.allocate(profile.reporting().flowRecords() > 0);
        return this;
    }

    @Override
    public void openSockets() throws IOException {
        rncs.openUserPlanes();
    }

    @Override
    public Readiness prepare() {
        return rncs.readiness();
    }

    @Override
    public String startFailure() {
        return rncs.startFailure();
    }

    @Override
    public int poll() {
        int work = rncs.poll();
        work += runner.poll(clock.nanoTime());
        rncs.flush();
        return work;
    }

    @Override
    public FlowDriver flows() {
        return runner;
    }

    @Override
    public void flush() {
        rncs.flush();
    }

    @Override
    public void closeInterval() {
        rncs.collect(meter.current());
    }

    @Override
    public Meter meter() {
        return meter;
    }

    @Override
    public Catalog catalog() {
        return meter.catalog();
    }

    @Override
    public TableSizes sizing() {
        return sizing;
    }

    @Override
    public List<FlowPlan> plan() {
        return plans;
    }

    /** Returns which procedures the flows can run, and which of them have a response time. */
    @Override
    public ProcedureForecast forecast() {
        return forecast;
    }

    @Override
    public long rowsAndTimersInUse() {
        return (long) flows.rowsAndTimersInUse()
                + transactions.rowsAndTimersInUse()
                + directory.count()
                - idle.count()
                + rncs.held();
    }
}
