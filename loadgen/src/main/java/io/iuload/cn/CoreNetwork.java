package io.iuload.cn;

import static java.util.Objects.requireNonNull;

import io.iuload.flow.CompiledRole;
import io.iuload.flow.FlowPlan;
import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.iu.Proposals;
import io.iuload.iu.TableSizes;
import io.iuload.load.Casting;
import io.iuload.load.Drain;
import io.iuload.load.FlowDriver;
import io.iuload.load.History;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Meter;
import io.iuload.nas.InitialNasRequest;
import io.iuload.profile.Checks;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** One worker's MSC and SGSN. Constructing it compiles the profile, and so checks it. Not thread-safe. */
public final class CoreNetwork implements CompiledRole, FlowDriver {
    final Profile profile;
    final Network network;
    final WorkerPartition share;
    final EventClock clock;
    final Catalog catalog = new Catalog(Causes.NAMES);
    final Options timers;
    final Options reactions;
    final Proposals proposals;
    final Checks checks;
    final Transport transport;
    final Outbox outbox;
    final Inbox inbox;
    final Ues ues;
    final Connections connections;
    final Rabs rabs;
    final Transactions transactions;
    final Flows flows;
    final History history;
    final Casting casting;
    final FlowCompiler compiler;
    final Cues cues;

    final Procedures procedures;
    final Answers answers = new Answers();
    final @Nullable NasLayer nas;

    private final Drain drain;
    private final TableSizes sizing;
    private @Nullable Meter meter;

    @SuppressWarnings("NullAway") // The parts keep the core, and use only those made before them.
    public CoreNetwork(Profile profile, WorkerPartition share, Transport transport, NanoClock clock) {
        this.profile = profile;
        this.share = share;
        this.clock = new EventClock(clock);
        network = profile.network();
        timers = profile.section("timers").options();
        reactions = profile.section("reactions").options();
        proposals = Proposals.parse(profile.section("proposals"));
        checks = new Checks(profile);
        this.transport = transport;
        transport.describeTo(catalog);
        outbox = new Outbox(transport, network);
        inbox = new Inbox(this);
        ues = new Ues(this);
        connections = new Connections(this);
        rabs = new Rabs(this);
        transactions = new Transactions(this);
        flows = new Flows(this);
        history = new History(profile, ues.table, flows, this, this.clock);
        casting = new Casting(profile, ues.table);
        drain = new Drain(flows, ues.table, clock);
        compiler = new FlowCompiler(this);
        cues = new Cues(this);

        procedures = new Procedures(this);
        nas = NasLayer.of(this);
        timers.done();
        reactions.done();
        checks.requireKnown(catalog.ruleNames());
        flows.install(compiler.compile());
        sizing = compiler.sizing();
        procedures.reset.startUp.use(compiler.domains());
        transport.attach(inbox);
        outbox.observe((connection, pdu, length) ->
                history.onMessage(connections.ue(connection), true, transport.route(connection), pdu, 0, length));
    }

    @Override
    public CoreNetwork allocate() {
        ues.table.seal(sizing.ues());
        TableSizes granted = sizing.limitedTo(ues.table.capacity());
        transport.seal(granted.connections());
        connections.seal();
        rabs.table.seal(granted.rabs());
        transactions.table.seal(granted.transactions());
        procedures.seal(granted);
        if (nas != null) {
            nas.register.allocate();
        }
        meter = new Meter(catalog).allocate(profile.reporting().flowRecords() > 0);
        return this;
    }

    static int route(int rnc, Domain domain) {
        return Domain.COUNT * rnc + domain.ordinal();
    }

    static Domain domainOf(int route) {
        return Domain.of(route % Domain.COUNT);
    }

    static int rncOf(int route) {
        return route / Domain.COUNT;
    }

    int rncCount() {
        return transport.routeCount() / Domain.COUNT;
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

    /** The first choice is the default. */
    String reaction(String key, String... choices) {
        return reactions.get(key, choices[0]).word("reaction", List.of(choices));
    }

    Rule rule(String name, String clause) {
        return new Rule(this, catalog.rule(name, clause), checks.isOn(name));
    }

    @Override
    public Readiness prepare() {
        return procedures.reset.startUp.readiness(0);
    }

    @Override
    public String startFailure() {
        return procedures.reset.startUp.failure();
    }

    @Override
    public int poll() {
        clock.onEvent();
        int work = transport.poll(now());
        procedures.reset.startUp.poll();
        long now = now();
        work += transactions.poll(now) + flows.poll(now) + drain.poll(now);
        flows.run();
        flush();
        return work;
    }

    @Override
    public boolean isBackPressured() {
        return flows.isBackPressured();
    }

    @Override
    public void flush() {
        transport.flush();
    }

    @Override
    public void arrive(long index, long due) {
        clock.onEvent();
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
        flows.forgetReady();
        transactions.abandonAll();
        flush();
    }

    @Override
    public void closeInterval() {
        transport.collect(stats());
        stats().rabs(rabs.granted());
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

    /** The kinds of first message that some flow answers, by name. */
    public List<String> answered() {
        return InitialNasRequest.ALL.stream()
                .filter(opening -> Stream.of(Domain.values())
                        .anyMatch(domain -> opening.isIn(domain) && answers.flow(domain, opening) != Answers.NO_FLOW))
                .map(InitialNasRequest::toString)
                .toList();
    }

    @Override
    public TableSizes sizing() {
        return sizing;
    }

    @Override
    public List<FlowPlan> plan() {
        return flows.plans();
    }

    @Override
    public List<String> simulationWarnings() {
        return compiler.simulationWarnings();
    }

    @Override
    public long held() {
        return (long) ues.table.size()
                + transport.held()
                + connections.indexed()
                + rabs.table.size()
                + transactions.held()
                + flows.held()
                + procedures.held();
    }
}
