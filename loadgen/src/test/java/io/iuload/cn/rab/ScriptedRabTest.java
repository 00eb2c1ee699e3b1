package io.iuload.cn.rab;

import static io.iuload.profile.Domain.CS;
import static io.iuload.profile.Domain.PS;
import static io.iuload.ranap.MessageType.COMMON_ID;
import static io.iuload.ranap.MessageType.IU_RELEASE_COMMAND;
import static io.iuload.ranap.MessageType.IU_RELEASE_REQUEST;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_REQUEST;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_RESPONSE;
import static io.iuload.ranap.MessageType.RAB_RELEASE_REQUEST;
import static io.iuload.run.ScriptedRnc.TUNNEL;
import static io.iuload.run.ScriptedRnc.list;
import static io.iuload.run.ScriptedRnc.paged;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Domain;
import io.iuload.run.ScriptedRnc;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RAB Assignment and release against an RNC whose messages are written from 8.2 to 8.4 of V16.0.0. */
class ScriptedRabTest {
    private static final String RAB = "rAB-ID: '05'";
    private static final String SET_UP = configured(RAB + ", " + TUNNEL);
    private static final String MODIFIED = configured(RAB);
    private static final String QUEUED = "RAB-QueuedList: " + list("RAB-QueuedItem", RAB);
    private static final String RELEASED = "RAB-ReleasedList: " + list("RAB-ReleasedItem", RAB);
    private static final String SUPERSEDED = failed(39);
    private static final String INACTIVITY = "{radioNetwork: 16}";
    private static final String EVENT = "releases-for-user-inactivity";
    private static final String QUEUED_THEN =
            "rab-setup: {bearer: hspa, wait: false, despite: request-superseded}, hold: 10ms, ";

    private static String configured(String item) {
        return "RAB-SetupOrModifiedList: " + list("RAB-SetupOrModifiedItem", item);
    }

    private static String failed(int cause) {
        return "RAB-FailedList: " + list("RAB-FailedItem", RAB + ", cause: {radioNetwork: " + cause + "}");
    }

    private static ScriptedRnc respond(ScriptedRnc rnc, String... responses) {
        Stream.of(responses).forEach(ies -> rnc.send(PS, RAB_ASSIGNMENT_RESPONSE, ies));
        return rnc;
    }

    private static ScriptedRnc queuedThen(String steps, String... more) {
        return respond(paged(PS, QUEUED_THEN + steps, more), QUEUED).waitMillis(30);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                     | ''
            {release: 4}                           | data-volume-missing
            {release: 4, off: data-volume-missing} | ''
            """)
    void onlyRelease4WantsVolumesOnModification(String checks, String broken) {
        String volume = "RAB-ReleasedList: "
                + list("RAB-ReleasedItem", RAB + ", dl-dataVolumes: [{dl-UnsuccessfullyTransmittedDataVolume: 0}]");
        respond(
                        paged(
                                PS,
                                "rab-setup: own, rab-modify: background-64k, rab-release",
                                "bearers: {own: {like: hspa, report-data-volume: true}}",
                                "checks: " + checks),
                        SET_UP,
                        MODIFIED,
                        volume)
                .release(PS)
                .succeeds(broken);
    }

    @Test
    void aSupersededRequestMayFailBeforeOrAfterTheRelease() {
        respond(queuedThen("rab-release, iu-release"), SUPERSEDED, RELEASED)
                .release(PS)
                .succeeds();
        respond(queuedThen("rab-release, iu-release"), RELEASED, SUPERSEDED)
                .release(PS)
                .succeeds();
    }

    @Test
    void aSupersededRequestThatNeverFailsIsABreach() {
        respond(queuedThen("rab-release, iu-release"), RELEASED)
                .waitMillis(10_500)
                .release(PS)
                .succeeds("superseded-request-not-failed");
    }

    /** The second request has no "despite", so the flow would fail if that one were taken to be superseded. */
    @Test
    void aSupersededRequestMayFailBeforeOrAfterTheModification() {
        String modify = "rab-modify: background-64k";
        respond(queuedThen(modify), SUPERSEDED, SET_UP).release(PS).succeeds();
        respond(queuedThen(modify), SET_UP, SUPERSEDED).release(PS).succeeds();
        respond(queuedThen(modify), QUEUED, SUPERSEDED, SET_UP).release(PS).succeeds();
        respond(queuedThen("rab-modify: {bearer: background-64k, expect: 20}"), failed(20), SUPERSEDED)
                .release(PS)
                .succeeds();
    }

    @Test
    void theQueueMayBeServedBeforeTheSecondRequestArrives() {
        respond(queuedThen("rab-modify: {bearer: background-64k, expect: 20}"), SET_UP, failed(20))
                .release(PS)
                .succeeds();
    }

    @Test
    void anRncThatAnswersRabByRabWorksWithThatCheckOff() {
        respond(
                        paged(PS, "rab-setup: [hspa, hspa]", "checks: {off: rab-not-reported}"),
                        SET_UP,
                        configured("rAB-ID: '06', " + TUNNEL))
                .release(PS)
                .succeeds();
    }

    @Test
    void aRabThatWasSetUpTooLateIsNotUnknownToTheRnc() {
        ScriptedRnc rnc = paged(PS, "rab-setup: {bearer: hspa, despite: trabassgt-expiry}, rab-release: 5")
                .waitMillis(10_500);
        assertEquals(List.of(), respond(rnc, SET_UP, RELEASED).release(PS).violations());
    }

    @ParameterizedTest
    @CsvSource({
        "42M, 7200000, ''",
        "42M, 50000000, assigned-rate-not-allowed",
        "14M, 7200000, assigned-rate-not-allowed"
    })
    void aRateAbove16MbitMayBeLoweredUnasked(String requested, int assigned, String broken) {
        String rate =
                "iE-Extensions: [{id: 90, criticality: ignore, extensionValue: {iE-Extensions: [{id: 217, criticality: ignore, extensionValue: ["
                        + assigned + "]}]}}]";
        respond(
                        paged(
                                PS,
                                "rab-setup: own",
                                "bearers: {own: {like: background-64k, max-bit-rate: " + requested + "}}"),
                        configured(RAB + ", " + TUNNEL + ", " + rate))
                .release(PS)
                .succeeds(broken);
    }

    @ParameterizedTest
    @CsvSource({
        "service-handover: should, false",
        "nas-synchronisation: 3, false",
        "priority: 3, true",
        "max-bit-rate: 32k, true"
    })
    void aModificationHasRabParametersOnlyIfTheyChange(String change, boolean expected) {
        ScriptedRnc rnc = respond(
                paged(
                        PS,
                        "rab-setup: background-64k, rab-modify: own",
                        "bearers: {own: {like: background-64k, " + change + "}}"),
                SET_UP);
        rnc.take(PS, RAB_ASSIGNMENT_REQUEST);
        assertEquals(expected, rnc.take(PS, RAB_ASSIGNMENT_REQUEST).contains("rAB-Parameters"));
    }

    @Test
    void aModificationThatUndoesAnUnansweredOneHasThem() {
        ScriptedRnc rnc = respond(
                paged(PS, "rab-setup: hspa, rab-modify: {bearer: background-64k, wait: false}, rab-modify: hspa"),
                SET_UP);
        for (int i = 0; i < 3; i++) {
            assertTrue(rnc.take(PS, RAB_ASSIGNMENT_REQUEST).contains("rAB-Parameters"));
        }
    }

    @Test
    void theRelocationRequirementIsAlwaysNone() {
        assertTrue(paged(PS, "rab-setup: own", "bearers: {own: {like: hspa, lossless: true}}")
                .take(PS, RAB_ASSIGNMENT_REQUEST)
                .contains("relocationRequirement:none"));
    }

    @Test
    void aQueuedRabIsNotAmongTheRabsAtOnce() {
        ScriptedRnc rnc = respond(
                paged(PS, "rab-setup: [hspa, hspa], hold: 1s"), configured("rAB-ID: '06', " + TUNNEL) + ", " + QUEUED);
        rnc.core.closeInterval();
        assertEquals(1, rnc.seen().activeRabs());
    }

    @Test
    void anIdlePsConnectionEndsItsFlowWell() {
        ScriptedRnc rnc = respond(paged(PS, "rab-setup: hspa, hold: 1m, rab-release"), SET_UP)
                .send(PS, IU_RELEASE_REQUEST, "Cause: " + INACTIVITY);
        assertEquals(Map.of(EVENT, 1L), rnc.release(PS).succeeds().events());
    }

    @ParameterizedTest
    @ValueSource(strings = {"release", "iu-release"})
    void anIdlePsRabEndsItsFlowWell(String reaction) {
        ScriptedRnc rnc = respond(
                        paged(
                                PS,
                                "rab-setup: hspa, hold: 1m, rab-release: 5",
                                "reactions: {rab-release-request: " + reaction + "}"),
                        SET_UP)
                .send(
                        PS,
                        RAB_RELEASE_REQUEST,
                        "RAB-ReleaseList: " + list("RAB-ReleaseItem", RAB + ", cause: " + INACTIVITY));
        if (reaction.equals("release")) {
            respond(rnc, RELEASED);
        }
        assertEquals(Map.of(EVENT, 1L), rnc.release(PS).succeeds().events());
    }

    @Test
    void aCallGoesOnWhenItsPsConnectionIsIdle() {
        ScriptedRnc rnc = paged(CS, "page: {domain: ps}, hold: 1s, common-id")
                .answerPaging(PS)
                .send(PS, IU_RELEASE_REQUEST, "Cause: " + INACTIVITY)
                .release(PS);
        assertFalse(rnc.has(IU_RELEASE_COMMAND));
        assertTrue(rnc.waitMillis(1100).release(CS).succeeds().has(COMMON_ID));
    }

    @ParameterizedTest
    @CsvSource({"CS, hold: 1m, 16", "PS, hold: 1m, 46", "PS, rab-setup: hspa, 16"})
    void anyOtherReleaseRequestFailsTheFlow(Domain domain, String step, int cause) {
        ScriptedRnc rnc = paged(domain, step)
                .send(domain, IU_RELEASE_REQUEST, "Cause: {radioNetwork: " + cause + "}")
                .release(domain);
        assertEquals(1, rnc.seen().count(Count.FAILED));
    }
}
