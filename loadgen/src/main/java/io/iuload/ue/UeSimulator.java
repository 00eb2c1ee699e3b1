package io.iuload.ue;

import static java.util.Objects.requireNonNull;

import io.iuload.flow.CompiledRole;
import io.iuload.flow.FlowPlan;
import io.iuload.iu.Causes;
import io.iuload.iu.TableSizes;
import io.iuload.load.Casting;
import io.iuload.load.Drain;
import io.iuload.load.FlowDriver;
import io.iuload.load.History;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Meter;
import io.iuload.nas.Directory;
import io.iuload.nas.Uplink;
import io.iuload.profile.Checks;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.rnc.Census;
import io.iuload.rnc.Uu;
import io.iuload.table.Footprint;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** One worker's UEs, behind its part of each RNC. Constructing it compiles the profile. Not thread-safe. */
public final class UeSimulator implements CompiledRole, FlowDriver {
    /** The steps by which a profile is known to be one of UEs. */
    private static final Set<String> STEPS = Set.of(
            "location-update",
            "imsi-detach",
            "call",
            "hang-up",
            "attach",
            "routing-area-update",
            "service-request",
            "activate-pdp",
            "deactivate-pdp",
            "detach");

    final Profile profile;
    final NanoClock clock;
    final Catalog catalog = new Catalog(Causes.NAMES);
    final Options timers;
    final Directory directory;
    final Census census;
    final Uplink uplink = new Uplink();
    final Legs legs;
    final Pool pool;
    final Flows flows;
    final Casting casting;
    final History history;
    final Compiler compiler;
    final Inbox inbox;
    final Connections connections;
    final Authentication authentication;
    final Mobility mobility;
    final Calls calls;
    final Sessions sessions;
    final Paging paging;
    final List<Uu> cells;

    private final Drain drain;
    private final TableSizes sizing;
    private @Nullable Meter meter;

    /** Takes the transport of each RNC. */
    @SuppressWarnings("NullAway") // The parts keep the fleet, and use only those made before them.
    public UeSimulator(Profile profile, WorkerPartition share, List<Transport> transports, NanoClock clock) {
        this.profile = profile;
        this.clock = clock;
        timers = profile.section("timers").options();
        directory = new Directory(
                profile.subscribers(),
                profile.shard().index() * share.count() + share.index(),
                profile.shard().count() * share.count());
        census = new Census(catalog, this::meter);
        legs = new Legs(this);
        pool = new Pool(legs);
        flows = new Flows(this);
        casting = new Casting(profile, flows.table);
        history = new History(profile, flows.table, flows, this, clock);
        drain = new Drain(flows, flows.table, clock);
        compiler = new Compiler(this);
        inbox = new Inbox(this);
        connections = new Connections(this);
        authentication = new Authentication(this);
        mobility = new Mobility(this);
        calls = new Calls(this);
        sessions = new Sessions(this);
        paging = new Paging(this);

        census.apply(new Checks(profile), catalog);
        flows.install(compiler.compile());
        sizing = compiler.sizing(share);
        transports.forEach(transport -> transport.describeTo(catalog));
        cells = Uu.of(profile, share, transports, compiler.domains(), census, inbox, clock);
        // The RNCs read these two for themselves.
        timers.only("trafc", "link-up");
        profile.section("reactions").entries().values().forEach(entry -> {
            throw entry.key().error("reactions are those of the core, and these flows are those of UEs");
        });
    }

    /** Whether the profile's flows are those of UEs. One that answers an RNC shows that they are not. */
    public static boolean plays(Profile profile) {
        return profile.flows().stream().noneMatch(Profile.Flow::answers)
                && profile.flows().stream()
                        .flatMap(flow -> flow.outline().named())
                        .anyMatch(step -> STEPS.contains(step.name().text().toLowerCase(Locale.ROOT)));
    }

    @Override
    public UeSimulator allocate() {
        directory.allocate();
        legs.contexts.seal(directory.count());
        Footprint.take(0, () -> pool.fill(directory.count()));
        flows.table.seal(Flows.MOST_PER_UE * sizing.ues());
        long perCell = Math.min(sizing.ues(), 2 * sizing.ues() / cells.size() + 1);
        cells.forEach(cell -> cell.allocate(new TableSizes(perCell, sizing.domains(), sizing.rabsPerUe())));
        meter = new Meter(catalog).allocate(profile.reporting().flowRecords() > 0);
        return this;
    }

    @Override
    public void openSockets() throws IOException {
        for (Uu cell : cells) {
            cell.openUserPlane();
        }
    }

    long now() {
        return clock.nanoTime();
    }

    Interval stats() {
        return meter().current();
    }

    long timer(String key, String orElse) {
        return timers.get(key, orElse).positiveDuration();
    }

    @Override
    public Readiness prepare() {
        Readiness all = Readiness.READY;
        for (int i = 0; i < cells.size() && all != Readiness.FAILED; i++) {
            Readiness one = cells.get(i).readiness();
            all = one == Readiness.READY ? all : one;
        }
        return all;
    }

    @Override
    public String startFailure() {
        return cells.stream()
                .map(Uu::startFailure)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    @Override
    public boolean isBackPressured() {
        return flows.waits.isAnyBlocked();
    }

    @Override
    public int poll() {
        int work = 0;
        for (int i = 0; i < cells.size(); i++) {
            work += cells.get(i).poll();
        }
        long now = now();
        work += flows.poll(now);
        flows.run();
        work += drain.poll(now);
        flows.run();
        flush();
        return work;
    }

    @Override
    public void flush() {
        for (int i = 0; i < cells.size(); i++) {
            cells.get(i).flush();
        }
    }

    @Override
    public void arrive(long index, long due) {
        flows.arrive(index, due);
    }

    @Override
    public void drain(long deadline) {
        drain.begin(deadline);
    }

    @Override
    public boolean isDrained() {
        return drain.isOver();
    }

    @Override
    public void abandon() {
        drain.abandon();
    }

    @Override
    public void closeInterval() {

        int rabs = 0;
        for (int i = 0; i < cells.size(); i++) {
            cells.get(i).collect(stats());
            rabs += cells.get(i).rabs();
        }

        stats().rabs(rabs);
    }

    @Override
    public FlowDriver flows() {
        return this;
    }

    @Override
    public Meter meter() {
        return requireNonNull(meter, "allocate() comes first");
    }

    @Override
    public Catalog catalog() {
        return catalog;
    }

    @Override
    public TableSizes sizing() {
        return sizing;
    }

    @Override
    public List<FlowPlan> plan() {
        return compiler.plans();
    }

    @Override
    public long held() {
        return flows.held()
                + (long) directory.count()
                - pool.idle()
                + cells.stream().mapToLong(Uu::held).sum();
    }
}
