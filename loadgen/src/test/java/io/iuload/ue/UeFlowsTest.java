package io.iuload.ue;

import static io.iuload.run.NasLab.ADMIT;
import static io.iuload.run.NasLab.KEYS;
import static io.iuload.run.NasLab.core;
import static io.iuload.run.NasLab.headers;
import static io.iuload.run.NasLab.run;
import static io.iuload.run.NasLab.serving;
import static io.iuload.run.NasLab.ues;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capacity.TrialLoad;
import io.iuload.capture.Tap;
import io.iuload.flow.ProcedureForecast;
import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.ranap.MessageType;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement;
import io.iuload.run.Lab;
import io.iuload.run.NasLab;
import io.iuload.run.Plan;
import io.iuload.run.Trace;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The RNC drives, and is the end that is measured. */
class UeFlowsTest {
    private static final Profile CORE = serving(ADMIT + ", serve");

    @Test
    void numbersItsMessagesFromZeroOnEachConnectionAndModuloFour() {
        Lab lab = run(ues("call: {to: 112}, hang-up"), CORE).passes();

        assertEquals(
                ">0508 <0512 >0554 <0502 >059b >0524 <0512 >0554 >0385 <8302 <8301 <8307 >03cf >0325 <832d >036a",
                headers(lab));
    }

    @Test
    void attachesFirstAndTakesItsContextDownAtTheEnd() {
        Lab lab = run(ues("activate-pdp: internet"), CORE).passes();

        assertEquals(">0801 <0812 >0813 <0802 >0803 >080c <0812 >0813 >0a41 <8a42 >0a46 <8a47", headers(lab));
        assertEquals(2, lab.procedure("rab-assignment").count(Outcome.SUCCEEDED));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "location-update: periodic, imsi-detach, location-update",
                "call, hold: 30s, call, hang-up: user-busy",
                "attach: {follow-on: true}, activate-pdp, activate-pdp, deactivate-pdp, detach",
                "routing-area-update: periodic, detach: {switch-off: true}",
                "activate-pdp, iu-release-request, hold: 5s, service-request: data",
                "activate-pdp, call, hold: 1s",
                "service-request, hold: 20s, activate-pdp",
                "repeat: {times: 3, steps: [choose: [{steps: [attach]}, {steps: [location-update]}]]}"
            })
    void playsItsSteps(String steps) {
        run(ues(steps), CORE).passes();
    }

    @Test
    void answersPagingInAFlowThatIsCountedAsAnswered() {
        Profile calling = core(
                "lu: {steps: [initial-ue, " + ADMIT
                        + "]}, mt: {steps: [page, security-mode: {key-status: old}, offer-call, serve: {until: active}, hold: 1s, clear-call]}",
                "load: [{rate: 0, for: 2s}, {flows: 1, for: 1s}]");

        Lab lab = run(ues("location-update", "load: {flows: 1, for: 10s}"), calling)
                .passes();

        // A Paging Response has no sequence number, so the next message has 0.
        assertTrue(headers(lab).endsWith(">0627 <0305 >8308 >8341 >8387 <030f <0325 >83ed <032a"), headers(lab));
        assertEquals(List.of(2L, 1L), List.of(lab.count(Count.PLANNED), lab.count(Count.ANSWERED)));
    }

    @Test
    void aFlowThatIsNamedLikeTheAnswerToPagingIsCountedApart() {
        Profile calling = core(
                "lu: {steps: [initial-ue, " + ADMIT + "]}, mt: {steps: [page]}",
                "load: [{rate: 0, for: 2s}, {flows: 1, for: 1s}]");
        Lab lab = run(ues("", "flows: {paged-cs: {steps: [location-update]}}", "load: {flows: 1, for: 10s}"), calling)
                .passes();
        assertEquals(
                List.of("paged-cs", "paged-cs-answer"),
                List.copyOf(lab.total().flows().keySet()));
    }

    @Test
    void foreseesWhichProceduresRunAndAreTimed() {
        Profile profile = ues("", "flows: {a: {steps: [call]}, b: {steps: [detach: {switch-off: true}]}}");
        List<M3uaSendBuffer> unconnected = List.of(new M3uaSendBuffer(Link.NOWHERE, Tap.NONE));
        ProcedureForecast forecast = ((UeSimulator)
                        Plan.Side.RNC.newRole(profile, new WorkerPartition(0, 1), unconnected, () -> 0))
                .forecast();
        assertEquals(
                Set.of("imsi-detach", "detach", "routing-area-update", "call-setup", "pdp-context-activation"),
                forecast.onlyBySteps());
        assertEquals(
                List.of(true, false, true, true),
                List.of(
                        forecast.runs("call-setup", IntStream.of(0)),
                        forecast.runs("call-setup", IntStream.of(1)),
                        forecast.runs("detach", IntStream.of(1)),
                        forecast.runs("attach", IntStream.of(0))));
        assertEquals(
                List.of("reset", "attach", "paging-response"),
                Stream.of(
                                "reset",
                                "attach",
                                "paging-response",
                                "paging",
                                "authentication",
                                "identification",
                                "iu-release")
                        .filter(forecast.timed()::contains)
                        .toList());
    }

    @Test
    void aUsimThatIsAheadResynchronisesOnce() {
        Lab lab = run(
                        ues(
                                "location-update, location-update, attach",
                                "subscribers: {imsi: 001010000000001, sqn: 100000, " + KEYS + "}"),
                        CORE)
                .passes();

        assertTrue(headers(lab).startsWith(">0508 <0512 >055c <0512 >0594 <0502"), headers(lab));
        assertEquals(Map.of("resynchronisations", 1L), lab.total().events().asMap());
    }

    @Test
    void refusesANetworkThatHasOtherKeys() {
        run(ues("attach", "subscribers: {imsi: 001010000000001, " + KEYS.replace("k: 00", "k: ff") + "}"), CORE)
                .failsWith("mm-mac-failure");
    }

    @Test
    void blamesACoreThatStartsSecurityWithoutTheAgreedKeys() {
        Lab lab = run(ues("location-update"), serving("security-mode, accept"));

        assertEquals(Set.of("keys-not-those-agreed"), lab.total().violations().keySet());
        assertEquals(Map.of("wrong-keys", 1L), lab.total().flowFailures().asMap());
        assertTrue(TextReport.format(lab.summary()).contains("keys-not-those-agreed (TS 33.102, 6.4.5): 1"));
    }

    @Test
    void failsWithTheCauseOfAReject() {
        run(ues("location-update"), serving("reject: congestion")).failsWith("mm-congestion");
        run(ues("location-update", "subscribers: {imsi: 001019999999999, " + KEYS + "}"), CORE)
                .failsWith("mm-imsi-unknown-in-hlr");
    }

    @Test
    void aSilentCoreCostsATimeoutAndLeavesNothingBehind() {
        Lab lab = run(ues("attach"), serving("hold: 1m")).failsWith("no-answer");

        assertEquals(1, lab.procedure("attach").count(Outcome.TIMED_OUT));
    }

    /** As osmo-msc does when it is overloaded. */
    @Test
    void aRejectThatComesTooLateDoesNotFailTheRequestForRelease() {
        Profile slow = serving("hold: 12s, reject: congestion", "reactions: {iu-release-request: ignore}");

        Lab lab = run(ues("location-update"), slow).failsWith("no-answer");

        assertEquals(">0508 <0504", headers(lab));
        assertEquals(1, lab.procedure("iu-release-request").count(Outcome.SUCCEEDED));
    }

    @Test
    void aTrialOfASearchJudgesTheCore() {
        Profile profile = ues(
                "location-update",
                "subscribers: {imsi: 001010000000001..001010000000100, " + KEYS + "}",
                "thresholds: {location-update: {p99: 50ms}}");
        Profile trial = new TrialLoad(0, 1_000_000_000, 3_000_000_000L).profileAt(profile, 20);

        assertEquals(
                List.of(Judgement.Verdict.PASS, Judgement.Verdict.FAIL),
                Stream.of("hold: 40ms, accept", "hold: 60ms, accept")
                        .map(steps ->
                                run(trial, serving(steps)).summary().judgement().verdict())
                        .toList());
    }

    @Test
    void withoutAnIdleSubscriberTheRunIsInvalid() {
        Lab lab = run(ues("location-update, hold: 5s", "load: {flows: 6, for: 1s}"), CORE);

        assertEquals(List.of(4L, 2L), List.of(lab.count(Count.SUCCEEDED), lab.count(Count.NOT_STARTED)));
        assertEquals(Judgement.Verdict.INVALID, lab.summary().judgement().verdict());
    }

    @Test
    void theEndOfTheRunClearsTheCallsThatWouldOutlastIt() {
        Lab lab = run(ues("call, activate-pdp, hold: 1h", "drain: 2s"), CORE);

        assertEquals(List.of(1L, 1L, 0L), List.of(lab.count(Count.UNFINISHED), lab.count(Count.SET_UP), lab.held()));
        assertTrue(NasLab.headers(lab).matches(".*>03[26ae]5.*>[0-7]a46.*"), NasLab.headers(lab));
        assertEquals(
                lab.total().forcedReleases().attempted(),
                lab.total().forcedReleases().count(Outcome.SUCCEEDED));
        assertTrue(lab.total().forcedReleases().attempted() >= 2);
        assertFalse(lab.total().procedures().containsKey("call-clearing"));
    }

    /** What osmo-sgsn needs. By the standard a Detach Request may open the connection. */
    @Test
    void detachesBehindAServiceRequestOnlyWhenToldTo() {
        assertTrue(headers(run(ues("detach"), CORE).passes()).contains(">0803 >0805"));
        assertTrue(
                headers(run(ues("detach: {service-request-first: true}"), CORE).passes())
                        .endsWith(">0803 >080c <0812 >0813 >0805 <0806"));
    }

    /** What osmo-sgsn needs too. The pause is the UE's own, and no latency of the core's. */
    @Test
    void restsBetweenConnectionsWhenToldTo() {
        Lab lab = run(ues("service-request", "timers: {reconnect: 3s}"), CORE).passes();

        List<Trace.Pdu> first = lab.trace.all(MessageType.INITIAL_UE_MESSAGE);
        assertEquals(3.0, (first.get(1).time() - first.get(0).time()) / 1e9, 0.01);
        assertTrue(lab.procedure("service-request").response().getMaxValue() < 10_000_000);
    }

    /** As osmo-sgsn does after a routing area update, and as the standard lets it. */
    @Test
    void asksForTheReleaseOfAConnectionThatTheCoreLeavesOpen() {
        Lab lab = run(ues("attach", "timers: {release: 2s}"), serving(ADMIT + ", hold: 30s"))
                .passes();

        assertEquals(Map.of("connections-left-open", 1L), lab.total().events().asMap());
    }

    /** What osmo-msc needs. */
    @Test
    void letsACallRingWhenToldTo() {
        Profile calling = core(
                "lu: {steps: [initial-ue, " + ADMIT
                        + "]}, mt: {steps: [page, offer-call, serve: {until: active}, clear-call]}",
                "load: [{rate: 0, for: 2s}, {flows: 1, for: 1s}]");

        Lab lab = run(ues("location-update", "load: {flows: 1, for: 10s}", "timers: {ring: 3s}"), calling)
                .passes();

        List<Long> times = lab.trace
                .pdus()
                .filter(pdu -> pdu.text().matches(".*value: ?83(41|87)\\b.*"))
                .map(Trace.Pdu::time)
                .toList();
        assertEquals(3.0, (times.get(1) - times.get(0)) / 1e9, 0.01);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void accountsForEveryFlowOverLinksThatLoseRepeatAndSpoil(long seed) {
        Profile profile = ues(
                "choose: [{steps: [location-update, imsi-detach]}, {steps: [call, hold: 1s]}, {steps: [activate-pdp, hold: 1s, routing-area-update, detach]}]",
                "subscribers: {imsi: 001010000000001..001010000004000, msisdn: 1001, " + KEYS + "}",
                "load: {rate: 100, for: 15s}",
                "drain: 5s");
        Profile paging = core(
                "cs: {steps: [initial-ue, S]}, ps: {domain: ps, steps: [initial-ue, S]}, mt: {steps: [page, authenticate, offer-call, serve: {until: active}, clear-call]}"
                        .replace("S", ADMIT + ", serve"),
                "subscribers: {imsi: 001010000000001..001010000004000, " + KEYS + "}",
                "load: [{rate: 20, for: 14s}, {rate: 0, for: 1m}]");
        Lab lab = new Lab(profile, paging, 2, false).runUntil(Duration.ofMillis(500));
        Random random = new Random(seed);
        lab.wires.forEach(wire -> wire.fate = octets -> {
            int fate = random.nextInt(200);
            if (fate == 0) {
                octets[octets.length - 1 - random.nextInt(8)] ^= (byte) (1 << random.nextInt(8));
            }
            return fate == 1
                    ? new long[0]
                    : fate == 2 ? new long[] {0, 5_000_000} : new long[] {fate == 3 ? 50_000_000 : 0};
        });

        lab.run();
        lab.wires.forEach(wire -> wire.fate = null);

        assertTrue(lab.count(Count.FAILED) > 0 && lab.count(Count.SUCCEEDED) > 1000 && lab.count(Count.ANSWERED) > 0);
        assertEquals(
                lab.count(Count.PLANNED),
                lab.count(Count.SUCCEEDED)
                        + lab.count(Count.FAILED)
                        + lab.count(Count.UNFINISHED)
                        + lab.count(Count.NOT_STARTED));
        assertEquals(0, lab.settle().held());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            location-update, hang-up   | seed: 1                    | "hang-up" needs "call" before it
            location-update, page      | seed: 1                    | unknown step "page"
            attach, imsi-detach: now   | seed: 1                    | "imsi-detach" takes only options with a name
            attach: {expect: busy}     | seed: 1                    | unknown cause "busy"
            imsi-detach: {type: now}   | seed: 1                    | unknown key "type"
            call: {to: mum}            | seed: 1                    | expected a number of up to 15 digits
            activate-pdp: a b          | seed: 1                    | expected an access point name
            attach                     | subscribers: []            | "subscribers" is missing
            attach                     | timers: {trabassgt: 1s}    | unknown key "trabassgt"
            """)
    void refusesAMistake(String steps, String more, String expected) {
        String message = assertThrows(ProfileException.class, () -> Plan.check(ues(steps, more), 1))
                .getMessage();

        assertTrue(message.contains(expected), message);
    }
}
