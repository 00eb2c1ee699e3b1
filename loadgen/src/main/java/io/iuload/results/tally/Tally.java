package io.iuload.results.tally;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import io.iuload.ranap.MessageType;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;

/**
 * All that is counted and timed over some part of a run, by name. Tallies add up.
 *
 * @param unexpected by message, and then by reason
 * @param lost the messages that the generator could not deliver, by reason
 * @param forcedReleases what released the UEs of unfinished flows, which is in none of the procedures
 * @param steps by flow
 */
public record Tally(
        Counts counts,
        Counts flowFailures,
        Counts events,
        SortedMap<String, Counts> flows,
        SortedMap<String, ProcedureTally> procedures,
        SortedMap<String, Violation> violations,
        Histogram lag,
        SortedMap<String, Counts> unexpected,
        Counts lost,
        ProcedureTally forcedReleases,
        SortedMap<String, StepTally> steps) {
    public static Tally empty() {
        return withLag(Latency.growingHistogram());
    }

    private static Tally withLag(Histogram lag) {
        return new Tally(
                new Counts(),
                new Counts(),
                new Counts(),
                new TreeMap<>(),
                new TreeMap<>(),
                new TreeMap<>(),
                lag,
                new TreeMap<>(),
                new Counts(),
                ProcedureTally.empty(),
                new TreeMap<>());
    }

    /** It shares the interval's histograms, so it is valid only while the recorder has that. */
    public static Tally view(Interval interval) {
        Catalog catalog = interval.catalog();
        Tally tally = withLag(interval.lags());
        for (Count count : Count.values()) {
            tally.counts.add(count.key(), interval.count(count));
        }
        for (int cause = 1; cause < catalog.causes().size(); cause++) {
            tally.flowFailures.add(catalog.causes().get(cause), interval.flowFailures(cause));
        }
        for (int event = 0; event < catalog.events().size(); event++) {
            tally.events.add(catalog.events().get(event), interval.events(event));
        }
        for (int flow = 0; flow < catalog.flows().size(); flow++) {
            for (Count count : Interval.FLOW_COUNTS) {
                if (interval.count(count, flow) > 0) {
                    tally.flow(catalog.flows().get(flow)).add(count.key(), interval.count(count, flow));
                }
            }
        }
        for (int i = 0; i < catalog.procedures().size(); i++) {
            if (!interval.procedure(i).isEmpty()) {
                tally.procedures.put(catalog.procedures().get(i), view(interval.procedure(i), catalog.causes()));
            }
        }
        for (Catalog.Rule rule : catalog.rules()) {
            if (interval.violations(rule) > 0) {
                tally.violations.put(
                        rule.name(),
                        new Violation(
                                interval.violations(rule),
                                rule.clause(),
                                interval.samples().of(rule)));
            }
        }
        tally.addMessages(interval);
        tally.addSteps(interval);
        if (!interval.forcedReleases().isEmpty()) {
            tally.forcedReleases.add(view(interval.forcedReleases(), catalog.causes()));
        }
        return tally;
    }

    private void addSteps(Interval interval) {
        Catalog catalog = interval.catalog();
        interval.stepsReached().stream()
                .mapToObj(catalog.steps()::get)
                .forEach(step ->
                        steps(catalog.flows().get(step.flow())).reached().set(step.number()));
        interval.stepsCutOff().stream()
                .mapToObj(catalog.steps()::get)
                .forEach(
                        step -> steps(catalog.flows().get(step.flow())).cutOff().put(step.number(), step.name()));
    }

    private void addMessages(Interval interval) {
        List<String> reasons = interval.catalog().unexpectedReasons();
        for (int reason = 0; reason < reasons.size(); reason++) {
            for (MessageType type : MessageType.values()) {
                if (interval.unexpectedCount(type, reason) > 0) {
                    unexpected(type.toString()).add(reasons.get(reason), interval.unexpectedCount(type, reason));
                }
            }
        }
        List<String> losses = interval.catalog().lossReasons();
        for (int reason = 0; reason < losses.size(); reason++) {
            lost.add(losses.get(reason), interval.losses(reason));
        }
    }

    private static ProcedureTally view(ProcedureStats stats, List<String> causes) {
        ProcedureTally tally = new ProcedureTally(new Counts(), new Counts(), stats.response(), stats.service());
        tally.counts().add(ProcedureTally.ATTEMPTED, stats.attempted());
        for (Outcome outcome : Outcome.values()) {
            tally.counts().add(outcome.key(), stats.count(outcome));
        }
        for (int cause = 1; cause < causes.size(); cause++) {
            tally.causes().add(causes.get(cause), stats.cause(cause));
        }
        return tally;
    }

    public void add(Tally other) {
        counts.add(other.counts);
        flowFailures.add(other.flowFailures);
        events.add(other.events);
        other.flows.forEach((name, more) -> flow(name).add(more));
        other.procedures.forEach((name, more) -> procedure(name).add(more));
        other.violations.forEach((name, violation) -> violations.merge(name, violation, Violation::plus));
        lag.add(other.lag);
        other.unexpected.forEach((message, more) -> unexpected(message).add(more));
        lost.add(other.lost);
        forcedReleases.add(other.forcedReleases);
        other.steps.forEach((flow, more) -> steps(flow).add(more));
    }

    /** Adds only what tells how many flows and procedures are going on. */
    public void addCounts(Tally other) {
        counts.add(other.counts);
        other.flows.forEach((name, more) -> flow(name).add(more));
        other.procedures.forEach((name, more) -> procedure(name).counts().add(more.counts()));
        forcedReleases.counts().add(other.forcedReleases.counts());
    }

    /** Counts what an earlier part of the run left going as begun in this one. */
    public void carryIn(Tally before) {
        counts.add(Count.PLANNED.key(), open(before.counts));
        forcedReleases.counts().add(ProcedureTally.ATTEMPTED, before.forcedReleases.openAttempts());
        before.flows.forEach((name, earlier) -> {
            if (open(earlier) > 0) {
                flow(name).add(Count.PLANNED.key(), open(earlier));
            }
        });
        before.procedures.forEach((name, earlier) -> {
            if (earlier.openAttempts() > 0) {
                procedure(name).counts().add(ProcedureTally.ATTEMPTED, earlier.openAttempts());
            }
        });
    }

    public void countOpenAsUnfinished() {
        counts.add(Count.UNFINISHED.key(), open(counts));
        forcedReleases.counts().add(Outcome.UNFINISHED.key(), forcedReleases.openAttempts());
        flows.values().forEach(flow -> flow.add(Count.UNFINISHED.key(), open(flow)));
        procedures
                .values()
                .forEach(procedure -> procedure.counts().add(Outcome.UNFINISHED.key(), procedure.openAttempts()));
    }

    public boolean addsUp() {
        return openFlows() == 0
                && forcedReleases.openAttempts() == 0
                && procedures.values().stream().allMatch(procedure -> procedure.openAttempts() == 0);
    }

    private StepTally steps(String flow) {
        return steps.computeIfAbsent(flow, key -> StepTally.empty());
    }

    private Counts unexpected(String message) {
        return unexpected.computeIfAbsent(message, key -> new Counts());
    }

    private Counts flow(String name) {
        return flows.computeIfAbsent(name, key -> new Counts());
    }

    private ProcedureTally procedure(String name) {
        return procedures.computeIfAbsent(name, key -> ProcedureTally.empty());
    }

    /** Returns the response times of all procedures together. */
    public Histogram responses() {
        Histogram all = Latency.growingHistogram();
        procedures.values().forEach(procedure -> all.add(procedure.response()));
        return all;
    }

    public long count(Count count) {
        return counts.get(count.key());
    }

    /** Counts the flows that succeeded or failed. */
    public long finishedFlows() {
        return count(Count.SUCCEEDED) + count(Count.FAILED);
    }

    public long violationCount() {
        return violations.values().stream().mapToLong(Violation::count).sum();
    }

    /** Counts the flows that were planned and have no outcome yet. */
    public long openFlows() {
        return open(counts);
    }

    private static long open(Counts flows) {
        return 2 * flows.get(Count.PLANNED.key())
                - Interval.FLOW_COUNTS.stream()
                        .mapToLong(count -> flows.get(count.key()))
                        .sum();
    }
}
