package io.iuload.run;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.flow.CompiledRole;
import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecord;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import io.iuload.ranap.MessageType;
import io.iuload.results.Summary;
import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/** Both roles on one thread, joined by memory and driven by a clock that only moves when nothing else does. */
public final class Lab {
    /** Start-up takes a few idle cycles, and the load is to begin at time 0. */
    private static final int START_UP_CYCLES = 8;

    public final List<Wire> wires = new ArrayList<>();
    public final Trace trace = new Trace();
    public final RunControl control;
    public long now;
    public long tick = 1_000_000;
    long giveUp = TimeUnit.HOURS.toNanos(2);

    private final List<CompiledRole> players = new ArrayList<>();
    private final List<Worker> workers = new ArrayList<>();
    private final EmbeddedPeer peer;
    private int idleCycles;
    private final Summary summary;
    /** Hears of each entry of the results but the start. */
    Consumer<Entry> log = entry -> {};

    public Lab(Profile profile, int workerCount, boolean tracing) {
        this(profile, null, workerCount, tracing);
    }

    /** Without a profile of its own, the peer is the one that a run embeds. */
    public Lab(Profile profile, Profile other, int workerCount, boolean tracing) {
        this(profile, other, workerCount, tracing, 0);
    }

    /** The origin is what both roles' clock reads at time 0. */
    Lab(Profile profile, Profile other, int workerCount, boolean tracing, long origin) {
        NanoClock clock = () -> origin + now;
        control = new RunControl(workerCount);
        List<List<M3uaSendBuffer>> far = Stream.<List<M3uaSendBuffer>>generate(ArrayList::new)
                .limit(profile.network().rncs().size())
                .toList();
        for (int index = 0; index < workerCount; index++) {
            List<M3uaSendBuffer> near = new ArrayList<>();
            for (int rnc = 0; rnc < far.size(); rnc++) {
                Wire down = new Wire(() -> now);
                Wire up = new Wire(() -> now);
                wires.addAll(List.of(down, up));
                near.add(new M3uaSendBuffer(Wire.link(down, up), tracing ? trace.tap(rnc, () -> now) : Tap.NONE));
                far.get(rnc).add(new M3uaSendBuffer(Wire.link(up, down), Tap.NONE));
            }
            players.add(Plan.Side.of(profile)
                    .newRole(profile, new WorkerPartition(index, workerCount), near, clock)
                    .allocate());
            workers.add(new Worker(players.get(index), profile, index, workerCount, control, clock));
        }
        try {
            peer = other == null
                    ? EmbeddedPeer.of(profile, players.get(0), far, clock)
                    : EmbeddedPeer.playing(other, far, clock);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<Threshold> thresholds = Threshold.parse(
                profile,
                players.get(0).catalog().procedures(),
                players.get(0).catalog().ruleNames());
        summary = new Summary(Entry.Start.of(profile, thresholds, workerCount, "none", Map.of()), Window.ALL);
    }

    public static Lab of(String yaml) {
        return new Lab(Profile.of("test", yaml.contains("seed:") ? yaml : yaml + "\nseed: 1"), 1, true);
    }

    /** One UE with these steps, given as the inside of a YAML list, and any further top-level lines. */
    public static Lab flow(String domain, String steps, String... more) {
        String rest = String.join("\n", more);
        String load = rest.contains("load:") ? "" : "load: [{rate: 1/s, for: 1s}]\n";
        return of("flows: {f: {domain: " + domain + ", steps: [" + steps + "]}}\n" + load
                + (rest.contains("drain:") ? "" : "drain: 1h\n") + rest);
    }

    public static Lab cs(String steps, String... more) {
        return flow("cs", steps, more).run();
    }

    public static Lab ps(String steps, String... more) {
        return flow("ps", steps, more).run();
    }

    public static String rnc(String settings) {
        return "simulated-rnc: {" + settings + "}";
    }

    public Lab run() {
        while (!workers.stream().allMatch(Worker::isDone)) {
            step();
            assertTrue(now < giveUp, "the run does not end");
        }
        step();
        String problem = control.hasLinkFailed() ? "no link" : "";
        record(new Entry.End(workers.get(0).loadedNanos(), control.isInterrupted(), problem, ""));
        return this;
    }

    public Lab runUntil(Duration time) {
        while (now < time.toNanos()) {
            step();
        }
        return this;
    }

    /** Lets both stacks go on after the run, for as long as their slowest timers take. */
    public Lab settle() {
        for (long end = now + TimeUnit.MINUTES.toNanos(30); now < end && held() > 0; ) {
            if (peer.doWork() + players.stream().mapToInt(CompiledRole::poll).sum() == 0) {
                now += 100_000_000;
            }
        }
        return this;
    }

    private void step() {
        int work = 0;
        for (int i = 0; i < workers.size(); i++) {
            int index = i;
            work += workers.get(i).doWork();
            workers.get(i).meter().drain(interval -> record(Entry.WorkerInterval.view(index, interval)));
        }
        if (work + peer.doWork() == 0 && (control.hasStarted() || ++idleCycles > START_UP_CYCLES)) {
            now += tick;
        }
    }

    private void record(Entry entry) {
        log.accept(entry);
        summary.add(entry);
    }

    public long held() {
        return peer.rowsAndTimersInUse()
                + players.stream().mapToLong(CompiledRole::rowsAndTimersInUse).sum();
    }

    public Summary summary() {
        return summary;
    }

    public Tally total() {
        return summary.total();
    }

    public long count(Count count) {
        return total().count(count);
    }

    public ProcedureTally procedure(String name) {
        return requireNonNull(total().procedures().get(name), name + " never ran");
    }

    public Set<String> checkedRules() {
        return players.get(0).catalog().rules().stream()
                .map(Catalog.Rule::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Set<String> breakableRules() {
        return ((EmbeddedPeer.AnsweringRncs) peer).rncs().breakableRules();
    }

    /** Every flow succeeded, no rule was broken, no message was out of place and nothing is left behind. */
    public Lab passes() {
        assertEquals(List.of(), summary.judgement().reasons(), trace::toString);
        assertEquals(count(Count.PLANNED), count(Count.SUCCEEDED), trace::toString);
        assertNotEquals(0, count(Count.PLANNED));
        assertEquals(0, count(Count.UNEXPECTED), trace::toString);
        assertEquals(0, held());
        return this;
    }

    /** Every flow failed with that cause, and no rule was broken. */
    public Lab failsWith(String cause) {
        assertEquals(Map.of(cause, count(Count.PLANNED)), total().flowFailures().asMap(), trace::toString);
        assertEquals(Set.of(), total().violations().keySet(), trace::toString);
        assertEquals(0, settle().held());
        return this;
    }

    /** The messages after the opening Resets, with ">" for those of the core and a "2" for the second RNC's. */
    public Lab exchanges(String expected) {
        assertEquals(expected.strip().replaceAll("\\s+", " "), trace.sequence());
        return this;
    }

    /** The JER of the first such message, without its quotes. */
    public String first(MessageType type) {
        return all(type).get(0);
    }

    public List<String> all(MessageType type) {
        return trace.all(type).stream().map(Trace.Pdu::text).toList();
    }

    public Lab says(MessageType type, String... parts) {
        assertTrue(
                all(type).stream().anyMatch(text -> Stream.of(parts).allMatch(text::contains)),
                () -> List.of(parts) + " not in " + all(type));
        return this;
    }

    public Lab neverSays(MessageType type, String part) {
        assertTrue(
                !all(type).isEmpty() && all(type).stream().noneMatch(text -> text.contains(part)),
                () -> part + " in " + all(type));
        return this;
    }

    public List<FlowRecord> flowRecords() {
        List<FlowRecord> records = new ArrayList<>();
        players.forEach(role -> role.meter().drainFlows(records::add));
        return records;
    }
}
