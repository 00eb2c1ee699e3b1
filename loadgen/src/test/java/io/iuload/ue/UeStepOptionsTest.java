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
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import io.iuload.run.Lab;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options {@code wait}, {@code expect} and {@code despite} on the steps of UEs. */
class UeStepOptionsTest {
    private static final Profile CORE = serving(ADMIT + ", serve");
    private static final Profile REFUSING = serving("reject: congestion");

    /** This core lets UEs register, and refuses all else. */
    private static final Profile ONLY_REGISTERING = core("lu: {steps: [initial-ue: location-update, " + ADMIT + "]},"
            + " attach: {domain: ps, steps: [initial-ue: attach, " + ADMIT + "]},"
            + " cs: {steps: [initial-ue, reject: congestion]},"
            + " ps: {domain: ps, steps: [initial-ue, reject: congestion]}");

    @ParameterizedTest
    @CsvSource({
        "location-update, location-update",
        "attach, attach",
        "routing-area-update, routing-area-update",
        "service-request, service-request",
        "call, cm-service",
        "activate-pdp, service-request"
    })
    void anExpectedRejectIsASuccess(String step, String procedure) {
        Profile core = step.equals("location-update") || step.equals("attach") ? REFUSING : ONLY_REGISTERING;
        Lab lab = run(ues(step + ": {expect: mm-congestion}"), core).passes();
        assertEquals(1, lab.procedure(procedure).count(Outcome.SUCCEEDED));
        assertEquals(
                Map.of("mm-congestion", 1L), lab.procedure(procedure).causes().asMap());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "location-update: X",
                "imsi-detach: X",
                "call: X",
                "call, hang-up: X",
                "attach: X",
                "routing-area-update: X",
                "service-request: X",
                "activate-pdp: X",
                "activate-pdp, deactivate-pdp: X",
                "detach: X",
                "activate-pdp, iu-release-request: X"
            })
    void aSuccessFailsAStepThatExpectsACause(String steps) {
        run(ues(steps.replace("X", "{expect: mm-congestion}")), CORE).failsWith("unexpected-success");
    }

    @Test
    void anotherCauseThanTheExpectedOneFailsTheFlow() {
        run(ues("attach: {expect: mm-illegal-ms}"), REFUSING).failsWith("mm-congestion");
    }

    @ParameterizedTest
    @ValueSource(strings = {"call: {to: 112, expect: mm-congestion}", "activate-pdp: {despite: [mm-congestion]}"})
    void anImpliedRegistrationMustSucceed(String step) {
        run(ues(step), REFUSING).failsWith("mm-congestion");
    }

    @Test
    void goesOnDespiteARejectAndLeavesOutTheRestOfTheStep() {
        Lab lab = run(
                ues("call: {to: 112, despite: [mm-congestion]}, hang-up,"
                        + " repeat: {times: 2, steps: [activate-pdp: {despite: [mm-congestion]}]}, location-update"),
                ONLY_REGISTERING);
        assertEquals(List.of(1L, 0L), List.of(lab.count(Count.SUCCEEDED), lab.held()));
        assertEquals(1, lab.procedure("cm-service").count(Outcome.FAILED));
        assertEquals(2, lab.procedure("service-request").count(Outcome.FAILED));
        assertEquals(2, lab.procedure("location-update").count(Outcome.SUCCEEDED));
        assertFalse(lab.total().procedures().containsKey("call-setup"));
        assertFalse(lab.total().procedures().containsKey("pdp-context-activation"));
    }

    @Test
    void goesOnDespiteATimeout() {
        Lab lab = run(
                ues("location-update: {despite: [no-answer]}, attach"),
                core("cs: {steps: [initial-ue, hold: 1m]}, ps: {domain: ps, steps: [initial-ue, " + ADMIT + "]}"));
        assertEquals(List.of(1L, 0L), List.of(lab.count(Count.SUCCEEDED), lab.held()));
        assertEquals(1, lab.procedure("location-update").count(Outcome.TIMED_OUT));
        assertEquals(1, lab.procedure("attach").count(Outcome.SUCCEEDED));
    }

    @Test
    void theRejectThatFollowsAnExpectedMacFailureDoesNotFailTheFlow() {
        String otherKeys = "subscribers: {imsi: 001010000000001, " + KEYS.replace("k: 00", "k: ff") + "}";
        Lab lab = run(
                ues("attach: {expect: mm-mac-failure}", otherKeys),
                serving("authenticate: {despite: [mm-mac-failure]}, reject: network-failure"));
        assertEquals(">0801 <0812 >081c <0814 <0804", headers(lab));
        assertEquals(List.of(1L, 0L), List.of(lab.count(Count.SUCCEEDED), lab.held()));
    }

    @Test
    void registersInBothDomainsAtOnce() {
        Lab lab = run(ues("location-update: {wait: false}, attach"), CORE).passes();
        assertTrue(headers(lab).startsWith(">0508 >0801 "), headers(lab));
    }

    @Test
    void activationsThatCrossEachHaveTheirOwnTransactionIdentifier() {
        Lab lab = run(ues("activate-pdp: {wait: false}, activate-pdp"), CORE).passes();
        assertTrue(headers(lab).endsWith(">0a41 >1a41 <8a42 <9a42 >1a46 <9a47 >0a46 <8a47"), headers(lab));
    }

    @Test
    void hangsUpBeforeTheCallIsConnected() {
        Lab lab = run(ues("call: {to: 112, wait: false}, hang-up"), CORE).passes();
        assertTrue(headers(lab).contains(">0385 >03e5"), headers(lab));
        assertEquals(1, lab.procedure("call-setup").count(Outcome.UNFINISHED));
        assertEquals(1, lab.procedure("call-clearing").count(Outcome.SUCCEEDED));
    }

    @Test
    void aRequestThatWasNotWaitedForStillFailsItsFlow() {
        run(ues("attach: {wait: false}, hold: 1s"), REFUSING).failsWith("mm-congestion");
        run(ues("attach: {wait: false}"), serving("hold: 1m")).failsWith("no-answer");
    }

    /** Each procedure runs as often as it would if the step had waited. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "location-update: {W}, call: {to: 112}",
                "imsi-detach: {W}, location-update",
                "call: {to: 112}, hang-up: {W}, call: {to: 112}",
                "attach: {W}, activate-pdp",
                "attach: {follow-on: true, W}, activate-pdp",
                "activate-pdp, routing-area-update: {W}",
                "activate-pdp: {W}, deactivate-pdp: {W}",
                "activate-pdp: {W}, attach",
                "detach: {W}, attach",
                "call: {to: 112}, iu-release-request: {W}"
            })
    void aLaterStepStillWaitsForWhatItNeeds(String steps) {
        assertEquals(attempts(steps.replace("W", "wait: true")), attempts(steps.replace("W", "wait: false")));
    }

    private static Map<String, Long> attempts(String steps) {
        Map<String, Long> attempts = new TreeMap<>();
        run(ues(steps), CORE).passes().total().procedures().forEach((name, p) -> attempts.put(name, p.attempted()));
        return attempts;
    }
}
