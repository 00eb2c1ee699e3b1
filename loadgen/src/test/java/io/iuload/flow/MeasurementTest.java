package io.iuload.flow;

import static io.iuload.run.Lab.cs;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecord;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.results.Judgement;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.run.Lab;
import io.iuload.run.Trace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The numbers are true, and every flow is accounted for. */
class MeasurementTest {
    private static final String CALL = "page, rab-setup: amr-12.2, iu-release";
    private static final String TEN_SECONDS = "load: [{rate: 1000/s, for: 10s}]";

    @Test
    void serviceTimeIsMeasured() {
        Lab lab = Lab.flow("cs", CALL, TEN_SECONDS, rnc("service-time: 5ms"));
        lab.tick = 50_000;
        Histogram response = lab.run().passes().procedure("rab-assignment").response();
        assertEquals(5e6, response.getValueAtPercentile(1), 0.1e6);
        assertEquals(5e6, response.getMaxValue(), 0.15e6);
    }

    /** A stall of a tenth of the run delays a tenth of the flows, by anything up to its length. */
    @ParameterizedTest(name = "with room for {0} messages on the link")
    @ValueSource(ints = {Integer.MAX_VALUE, 10})
    void aStallShowsInTheTailInProportionToItsLength(int capacity) {
        Lab lab = Lab.flow("cs", CALL, TEN_SECONDS, rnc("stall: {at: 3s, for: 1s}"));
        lab.wires.get(0).capacity = capacity;
        Histogram response = lab.run().passes().procedure("paging").response();

        assertEquals(0, response.getValueAtPercentile(89), 5e6);
        assertEquals(500e6, response.getValueAtPercentile(95), 10e6);
        assertEquals(900e6, response.getValueAtPercentile(99), 10e6);
        assertEquals(capacity == 10, lab.count(Count.BACK_PRESSURED) > 900);
    }

    @Test
    void whatExceedsTheCapacityWaitsItsTurn() {
        Lab lab = cs(CALL, "load: [{rate: 1000/s, for: 2s}]", rnc("capacity: 500/s"))
                .passes();
        assertEquals(2e9, lab.procedure("rab-assignment").response().getMaxValue(), 20e6);
        assertTrue(lab.procedure("paging").response().getMaxValue() < 5e6);
    }

    @Test
    void rabFailuresComeInTheirShare() {
        Lab lab = cs(CALL, TEN_SECONDS, rnc("rab-failures: 5%"), "thresholds: {rab-assignment: {success: 96%}}");
        assertEquals(500, lab.count(Count.FAILED), 70);
        assertEquals(
                lab.count(Count.FAILED),
                lab.procedure("rab-assignment").causes().total());
        assertEquals(Judgement.Verdict.FAIL, lab.summary().judgement().verdict());
    }

    @Test
    void aStoppedGeneratorShowsInResponseTimeOnlyAndMakesTheRunInvalid() {
        Lab lab = Lab.flow("cs", CALL, TEN_SECONDS).runUntil(Duration.ofSeconds(3));
        lab.now += 1_000_000_000;
        ProcedureTally assignment = lab.run().procedure("rab-assignment");

        assertEquals(1e9, assignment.response().getMaxValue(), 10e6);
        assertTrue(assignment.service().getValueAtPercentile(99.9) < 5e6);
        assertEquals(10_000, lab.count(Count.SUCCEEDED));
        assertEquals(Judgement.Verdict.INVALID, lab.summary().judgement().verdict());
    }

    @Test
    void ordinaryJitterDoesNot() {
        Lab lab = Lab.flow("cs", CALL, TEN_SECONDS);
        for (int second = 1; second < 10; second++) {
            lab.runUntil(Duration.ofSeconds(second)).now += 80_000_000;
        }
        lab.run().passes();
    }

    @Test
    void aThresholdThatOnlyTheGeneratorsLagMissesIsNotBlamedOnTheRnc() {
        Lab lab = Lab.flow("cs", CALL, TEN_SECONDS, "thresholds: {rab-assignment: {p99: 50ms}}")
                .runUntil(Duration.ofSeconds(3));
        lab.now += 300_000_000;
        assertEquals(Judgement.Verdict.INVALID, lab.run().summary().judgement().verdict());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rab-assignment: {p99: 6ms, success: 100%} | PASS
            rab-assignment: {p50: 4ms} | FAIL
            flows: {success: 100%}, violations: 0 | PASS
            relocation: {max: 1h} | FAIL
            """)
    void thresholdsSetTheVerdict(String thresholds, Judgement.Verdict verdict) {
        assertEquals(
                verdict,
                cs(CALL, rnc("service-time: 5ms"), "thresholds: {" + thresholds + "}")
                        .summary()
                        .judgement()
                        .verdict());
    }

    @Test
    void aLinkThatStaysFullFailsTheFlowsThatWaitForIt() {
        Lab lab = Lab.flow("cs", CALL, "load: [{rate: 10/s, for: 2s}]").runUntil(Duration.ofMillis(950));
        lab.wires.get(0).capacity = 0;
        assertEquals(
                Map.of("link-full", 9L, "no-answer", 1L),
                lab.run().total().flowFailures().asMap());
        assertEquals(Judgement.Verdict.FAIL, lab.summary().judgement().verdict());
    }

    @Test
    void anRncThatDoesNotAnswerResetMakesTheRunInvalid() {
        Lab lab = Lab.flow("cs", CALL);
        lab.wires.get(1).fate = message -> new long[0];
        assertEquals(Judgement.Verdict.INVALID, lab.run().summary().judgement().verdict());
        assertEquals(0, lab.count(Count.PLANNED));
    }

    @Test
    void aFullTableMakesTheRunInvalid() {
        Lab lab = cs(
                "page, hold: 5s",
                "load: [{rate: 100/s, for: 1s}]",
                "identities: {imsi: 001010000000001..001010000000030}");
        assertEquals(
                List.of(30L, 70L, 30L),
                List.of(
                        lab.count(Count.SUCCEEDED),
                        lab.count(Count.NOT_STARTED),
                        lab.summary().peakUes()));
        assertEquals(Judgement.Verdict.INVALID, lab.summary().judgement().verdict());
    }

    @Test
    void anInterruptStopsArrivalsAndReleasesTheUes() {
        Lab lab = Lab.flow("cs", "page, rab-setup: amr-12.2, hold: 1m", TEN_SECONDS)
                .runUntil(Duration.ofSeconds(2));
        lab.control.interrupt();
        lab.run();

        assertEquals(2000, lab.count(Count.PLANNED), 2);
        assertEquals(lab.count(Count.PLANNED), lab.count(Count.UNFINISHED));
        assertEquals(
                lab.procedure("initial-ue-message").attempted(),
                lab.total().forcedReleases().count(Outcome.SUCCEEDED));
        assertEquals(
                List.of(0L, Judgement.Verdict.INVALID),
                List.of(lab.held(), lab.summary().judgement().verdict()));
    }

    @Test
    void flowsThatWouldOutlastTheDrainAreReleasedWhenTheLoadEnds() {
        Lab lab = cs("page, hold: 5500ms", TEN_SECONDS, "drain: 2s");
        assertEquals(6500, lab.count(Count.SUCCEEDED), 5);
        assertEquals(10_000, lab.count(Count.SUCCEEDED) + lab.count(Count.UNFINISHED));
        assertEquals(12, lab.summary().elapsedSeconds(), 0.1);
    }

    @Test
    void eachUeHasItsOwnIdentitiesAcrossWorkers() {
        String yaml =
                "flows: {f: {steps: [relocate-in: amr-12.2, hold: 5s]}}\nload: [{rate: 900/s, for: 1s}]\nseed: 1\n"
                        + "identities: {rtp-address: 10.0.0.1..10.0.0.9, rtp-port: 4000..4199}";
        Lab lab = new Lab(Profile.of("test", yaml), 3, true).run().passes();
        for (String identity : List.of(
                ".*iMSI:(\\w+).*",
                ".*id:79,criticality:ignore,value:(\\w+).*",
                ".*value:(350001\\w{8}).*bindingID:(\\w+).*")) {
            Pattern pattern = Pattern.compile(identity);
            assertEquals(
                    900,
                    lab.all(MessageType.RELOCATION_REQUEST).stream()
                            .map(pattern::matcher)
                            .filter(Matcher::matches)
                            .map(match -> match.group(1) + match.group(match.groupCount()))
                            .distinct()
                            .count(),
                    identity);
        }
        assertEquals(lab.trace.size(), lab.count(Count.SENT) + lab.count(Count.RECEIVED));
    }

    @Test
    void aLateOrDuplicateAnswerIsCountedAndNeverReachesTheNextUe() {
        // One slot serves every UE in turn, and a copy of each answer comes while a later UE waits for its own.
        Lab lab = Lab.flow(
                "cs",
                "page, rab-setup: amr-12.2, hold: 0s, iu-release",
                "load: [{rate: 10/s, for: 5s}]",
                "max-ues: 1",
                rnc("service-time: 20ms"));
        lab.wires.get(1).fate = message ->
                Trace.procedureCode(message) == ProcedureCode.RAB_ASSIGNMENT ? new long[] {0, 90_000_000} : new long[1];
        lab.run();

        assertEquals(50, lab.count(Count.SUCCEEDED));
        assertEquals(49, lab.count(Count.UNEXPECTED), 1);
        assertTrue(lab.procedure("rab-assignment").service().getMinValue() > 19e6);
    }

    @Test
    void aSeedRepeatsThePlanWithAnyNumberOfWorkers() {
        String yaml = """
                flows:
                  a: {weight: 3, steps: [page, repeat: {times: 2, steps: [choose: [{steps: [common-id]}, {weight: 3}]]}, hold: {exponential: 1s}]}
                  b: {steps: [relocate-in: amr-12.2]}
                load: [{ramp: 0/s..1000/s, for: 4s, arrivals: poisson}]
                seed:\s""";
        List<List<Long>> plans = Stream.of(List.of(7, 1), List.of(7, 3), List.of(8, 1))
                .map(run -> {
                    Lab lab = new Lab(Profile.of("test", yaml + run.get(0)), run.get(1), false)
                            .run()
                            .passes();
                    return List.of(
                            lab.count(Count.PLANNED),
                            lab.procedure("paging").attempted(),
                            lab.procedure("common-id").attempted());
                })
                .toList();

        assertEquals(plans.get(0), plans.get(1));
        assertNotEquals(plans.get(0), plans.get(2));
        assertEquals(1500, plans.get(0).get(1), 120);
        assertEquals(750, plans.get(0).get(2), 100);
    }

    @Test
    void aSilentRncDoesNotPassHoweverShortTheDrain() {
        Lab lab = cs(CALL, rnc("paging-misses: 100%"), "drain: 0s");
        assertEquals(Judgement.Verdict.FAIL, lab.summary().judgement().verdict());
    }

    @Test
    void aRunWithoutAFlowIsInvalid() {
        assertEquals(
                List.of("no flow ran"), cs("initial-ue").summary().judgement().reasons());
    }

    @Test
    void overlappingProceduresCountOnceInAFlowsTotalWait() {
        Lab lab = Lab.cs(
                        "page, rab-setup: amr-12.2, relocate, iu-release",
                        "flow-records: 10",
                        rnc("service-time: 50ms"))
                .passes();
        FlowRecord flow = lab.flowRecords().get(0);
        // The flow has no holding time, so it waits for answers from its start to its end.
        assertEquals(flow.endNanos() - flow.startNanos(), flow.waitedNanos(), 5e6);
    }
}
