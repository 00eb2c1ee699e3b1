package io.iuload.cn.rab;

import static io.iuload.ranap.MessageType.IU_RELEASE_COMMAND;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_REQUEST;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_RESPONSE;
import static io.iuload.ranap.MessageType.RAB_RELEASE_REQUEST;
import static io.iuload.ranap.MessageType.RELOCATION_REQUIRED;
import static io.iuload.run.Lab.cs;
import static io.iuload.run.Lab.ps;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Outcome;
import io.iuload.ranap.MessageType;
import io.iuload.run.Lab;
import io.iuload.run.NasLab;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RabAssignmentTest {
    private static final String METERED =
            "bearers: {metered: {like: hspa, report-data-volume: true, sequence-numbers: {gtp-down: 7, gtp-up: 8, n-pdu-down: 9, n-pdu-up: 10}}}";

    @Test
    void aVoiceCallRunsFromPagingToRelease() {
        cs("page, common-id, security-mode, rab-setup: amr-12.2, hold: 7m, iu-release")
                .passes()
                .exchanges("""
                >Paging <InitialUE-Message >CommonID >SecurityModeCommand <SecurityModeComplete
                >RAB-AssignmentRequest <RAB-AssignmentResponse >Iu-ReleaseCommand <Iu-ReleaseComplete""");
    }

    @Test
    void aVoiceRabHasThreeSubflowsAndNothingOfThePsDomain() {
        cs("page, rab-setup: amr-12.2")
                .says(
                        RAB_ASSIGNMENT_REQUEST,
                        "subflowSDU-Size:81",
                        "subflowSDU-Size:103",
                        "subflowSDU-Size:60",
                        "nAS-SynchronisationIndicator:60",
                        "value:350001c612000100",
                        "bindingID:40000000",
                        "secondValue:{}");
    }

    @Test
    void aPsRabHasItsPdpTypeAndSequenceNumbersAndNoSduFormats() {
        ps("page, rab-setup: metered", METERED)
                .says(
                        RAB_ASSIGNMENT_REQUEST,
                        "pDP-TypeInformation:[ipv4],dataVolumeReportingIndication:do-report,dl-GTP-PDU-SequenceNumber:7",
                        "ul-N-PDU-SequenceNumber:10",
                        "maxBitrate:[14400000,5760000]",
                        "gTP-TEI:00000001")
                .neverSays(RAB_ASSIGNMENT_REQUEST, "sDU-FormatInformationParameters")
                .says(RAB_ASSIGNMENT_RESPONSE, "transportLayerAddress", "gTP-TEI");
    }

    @Test
    void aRateAbove16MGoesIntoItsExtension() {
        ps("page, rab-setup: fast", "bearers: {fast: {like: hspa, max-bit-rate: {down: 42M, up: 11M}}}")
                .passes()
                .says(RAB_ASSIGNMENT_REQUEST, "maxBitrate:[16000000,11000000]", "extensionValue:[42000000,11000000]");
    }

    @Test
    void oneRequestSetsUpModifiesAndReleases() {
        Lab lab =
                ps("page, rab-setup: [hspa, hspa], rab-assignment: {setup: background-64k, modify: interactive-384k, release: 5}")
                        .passes();
        lab.says(RAB_ASSIGNMENT_REQUEST, "rAB-ID:06,rAB-Parameters", "rAB-ID:07", "{rAB-ID:05,cause:{nAS:83}}");
        lab.says(RAB_ASSIGNMENT_RESPONSE, "id:52", "id:43");
    }

    @Test
    void twoHundredAndFiftySixRabsGoInOneSegmentedRequest() {
        ps("page, rab-setup: [" + "hspa, ".repeat(255) + "hspa], relocate, rab-release")
                .passes();
    }

    @Test
    void anIdInUseMeansAModificationThatLeavesTheTransportOut() {
        Lab lab = ps("page, rab-setup: hspa, rab-setup: {bearer: interactive-384k, id: 5}")
                .passes();
        assertFalse(
                lab.all(RAB_ASSIGNMENT_REQUEST).get(1).matches(".*(transportLayerInformation|userPlaneInformation).*"));
        assertFalse(lab.all(RAB_ASSIGNMENT_RESPONSE).get(1).contains("gTP-TEI"));
    }

    @Test
    void aFailedModificationLeavesTheRabAsItWas() {
        ps(
                        "page, rab-setup: interactive-384k, rab-modify: {bearer: hspa, expect: 20}, rnc-starts: rab-modify-request",
                        rnc("limits: {rab-bit-rate: 1M}"))
                .passes()
                .says(MessageType.RAB_MODIFY_REQUEST, "[192000,32000]");
    }

    @Test
    void dataVolumesComeWithModificationAndRelease() {
        Lab lab = ps("page, rab-setup: metered, rab-modify: interactive-384k, rab-release", METERED)
                .passes();
        assertEquals(
                List.of(false, true, true),
                lab.all(RAB_ASSIGNMENT_RESPONSE).stream()
                        .map(text -> text.contains("dl-dataVolumes"))
                        .toList());
    }

    @Test
    void aQueuedRabIsSettledByALaterResponseAndTimedUntilThen() {
        Lab lab = cs("page, rab-setup: amr-12.2", rnc("rab-queuing: 100%, queuing-time: 300ms"))
                .passes();
        assertEquals(2, lab.all(RAB_ASSIGNMENT_RESPONSE).size());
        assertEquals(1, lab.total().events().get("rabs-queued"));
        assertEquals(300e6, lab.procedure("rab-assignment").service().getMaxValue(), 3e6);
    }

    @Test
    void trabassgtFailsWhatIsUnreported() {
        Lab lab = cs("page, rab-setup: amr-12.2", rnc("limits: {rabs: 0}, tqueuing: 10m"), "timers: {trabassgt: 7m}")
                .failsWith("trabassgt-expiry");
        assertEquals(1, lab.procedure("rab-assignment").count(Outcome.TIMED_OUT));
        assertEquals(420e9, lab.trace.all(IU_RELEASE_COMMAND).get(0).time(), 20e6);
    }

    @Test
    void oneTqueuingCoversTheQueueAndItsExpiryTakesOneResponse() {
        Lab lab = ps(
                        "page, rab-setup: {bearer: hspa, wait: false, expect: 5}, hold: 1s, rab-setup: {bearer: hspa, expect: 5}",
                        rnc("limits: {rabs: 0}, tqueuing: 2s"))
                .passes();
        assertEquals(2e9, lab.trace.all(RAB_ASSIGNMENT_RESPONSE).get(2).time(), 20e6);
        lab.says(RAB_ASSIGNMENT_RESPONSE, "rAB-ID:05,cause:{radioNetwork:5}", "rAB-ID:06,cause:{radioNetwork:5}");
    }

    @Test
    void aSecondRequestSupersedesAQueuedOne() {
        ps(
                        "page, rab-setup: {bearer: hspa, wait: false, expect: request-superseded}, hold: 5ms, rab-modify: background-64k",
                        rnc("limits: {downlink: 1M}"))
                .passes()
                .says(RAB_ASSIGNMENT_RESPONSE, "cause:{radioNetwork:39}");
    }

    @Test
    void aReleaseIsAnsweredAmidASetUpAndTheIdCanBeReusedAtOnce() {
        cs(
                        "page, rab-setup: {bearer: amr-12.2, wait: false}, rab-release: {wait: false}, hold: 5ms, rab-setup: {bearer: video-64k, id: 1}",
                        rnc("service-time: 1ms"))
                .passes();
    }

    @Test
    void releasingAnUnknownIdGetsInvalidRabId() {
        cs("page, rab-release: 9").failsWith("invalid-rab-id").says(RAB_ASSIGNMENT_RESPONSE, "id:39");
    }

    @Test
    void aRequestWithNoRabOrAnIdTwiceIsALogicalError() {
        cs("page, rab-release: {id: 1, ies: {RAB-ReleaseList: absent}}").failsWith("semantic-error");
        String item = "[{id: 40, criticality: ignore, value: {rAB-ID: '01', cause: {nAS: 83}}}]";
        cs("page, rab-setup: {bearer: amr-12.2, ies: {RAB-ReleaseList: [" + item + "]}}")
                .failsWith("semantic-error");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            user-plane-versions: 3 | user-plane-versions-not-supported
            limits: {subflow-combinations: 2} | rnc-unable-to-establish-all-rfcs
            traffic-classes: [interactive] | requested-traffic-class-not-available
            limits: {rab-bit-rate: 10k} | requested-maximum-bit-rate-not-available
            limits: {downlink: 10k} | requested-guaranteed-bit-rate-for-dl-not-available
            limits: {uplink: 10k} | requested-guaranteed-bit-rate-for-ul-not-available
            limits: {rabs: 0} | no-resource-available
            rab-failures: 100% | failure-in-the-radio-interface-procedure
            """)
    void aFailureHasAPreciseCause(String settings, String cause) {
        Lab lab = cs("page, rab-setup: b", "bearers: {b: {like: amr-12.2, priority: {queuing: false}}}", rnc(settings))
                .failsWith(cause);
        assertEquals(Map.of(cause, 1L), lab.procedure("rab-assignment").causes().asMap());
    }

    @Test
    void anExpectedFailureThatDoesNotComeFailsTheFlow() {
        cs("page, rab-setup: {bearer: amr-12.2, expect: iu-up-failure}").failsWith("unexpected-success");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            any | [100000,64000]
            {down-to: {down: 64k, up: 32k}} | [100000,64000]
            [{down: 128k, up: 64k}, {down: 96k, up: 32k}, 8k] | [96000,32000]
            """)
    void theRncAssignsTheBestAlternativeThatFits(String alternatives, String assigned) {
        ps(
                        "page, rab-setup: b, relocate",
                        "bearers: {b: {like: interactive-384k, alternative-max-bit-rate: " + alternatives + "}}",
                        rnc("limits: {downlink: 100k}"))
                .passes()
                .says(RAB_ASSIGNMENT_RESPONSE, "assMaxBitrateInf:" + assigned)
                .says(MessageType.RELOCATION_REQUEST, "maxBitrate:" + assigned);
    }

    @Test
    void aGuaranteedRateIsNegotiatedOnlyWithinItsRange() {
        String bearers =
                "bearers: {b: {like: video-64k, priority: absent, alternative-guaranteed-bit-rate: {down-to: 32k}}}";
        cs("page, rab-setup: b", bearers, rnc("limits: {uplink: 40k}"))
                .passes()
                .says(RAB_ASSIGNMENT_RESPONSE, "assGuaranteedBitRateInf:[40000]");
        cs("page, rab-setup: b", bearers, rnc("limits: {uplink: 30k}"))
                .failsWith("requested-guaranteed-bit-rate-for-ul-not-available");
    }

    @Test
    void serviceHandoverSendsTheUeToGsm() {
        cs("page, rab-setup: b, hold: 1s, common-id", "bearers: {b: {like: amr-12.2, service-handover: should}}")
                .passes()
                .says(RELOCATION_REQUIRED, "cGI")
                .says(IU_RELEASE_COMMAND, "radioNetwork:11");
    }

    @Test
    void directedRetryIsForTheFirstAndOnlyCsRab() {
        String always = rnc("directed-retries: 100%");
        cs("page, rab-setup: {bearer: amr-12.2, expect: directed-retry}, await: relocation", always)
                .passes()
                .says(RELOCATION_REQUIRED, "radioNetwork:45");
        cs("page, rab-setup: [amr-12.2, video-64k]", always).passes();
        ps("page, rab-setup: hspa", always).passes();
    }

    @Test
    void aRelocationInterruptsAnAssignment() {
        cs(
                        "page, rab-setup: {bearer: amr-12.2, wait: false, expect: relocation-triggered}, hold: 5ms, relocate",
                        rnc("limits: {rabs: 0}"))
                .passes();
    }

    @Test
    void theCoreAnswersAReleaseRequestAsTheProfileSays() {
        String steps = "page, rab-setup: hspa, rnc-starts: rab-release-request, hold: 1s";
        ps(steps)
                .passes()
                .says(RAB_ASSIGNMENT_REQUEST, "cause:{radioNetwork:15}")
                .says(RAB_ASSIGNMENT_RESPONSE, "dL-GTP-PDU-SequenceNumber");
        ps(steps, "reactions: {rab-release-request: iu-release}").passes().says(IU_RELEASE_COMMAND, "radioNetwork:31");
        ps(steps, "reactions: {rab-release-request: ignore}").passes().neverSays(RAB_ASSIGNMENT_REQUEST, "cause");
    }

    @Test
    void theCoreAnswersAModifyRequestAsTheProfileSays() {
        String steps = "page, rab-setup: streaming-128k, rnc-starts: rab-modify-request";
        ps(steps).passes().says(RAB_ASSIGNMENT_REQUEST, "guaranteedBitRate:[64000,8000]");
        assertEquals(
                1,
                ps(steps, "reactions: {rab-modify-request: ignore}")
                        .passes()
                        .all(RAB_ASSIGNMENT_REQUEST)
                        .size());
    }

    @Test
    void aFailedReestablishmentIsReportedOnlyWhereTheProfileGivesItsCause() {
        String steps = "relocate-in: hspa, rab-modify: {bearer: background-64k, expect: 14}, hold: 5ms";
        assertEquals(List.of(), ps(steps, rnc("rab-failures: 100%")).passes().all(RAB_RELEASE_REQUEST));
        ps(steps, rnc("rab-failures: 100%"), "proposals: {reestablishment-failure-cause: 200}")
                .passes()
                .says(RAB_RELEASE_REQUEST, "non-Standard:200");
    }

    @Test
    void aSetUpThatCrossesTheReleaseOfItsIdIsAWholeSetUp() {
        Lab lab = cs("page, rab-setup: amr-12.2, rab-release: {wait: false}, rab-setup: video-64k, relocate")
                .passes();
        assertTrue(lab.all(RAB_ASSIGNMENT_REQUEST).get(2).matches(".*rAB-ID:01.*transportLayerInformation.*"));
    }

    @Test
    void whatAModificationLeftOutGoesAlongInARelocation() {
        ps(
                        "page, rab-setup: b, rab-modify: hspa, relocate, rab-release",
                        "bearers: {b: {like: background-64k, report-data-volume: true, pdp-type: ipv6, service-handover: shall-not}}")
                .passes()
                .says(MessageType.RELOCATION_REQUEST, "14400000", "do-report", "ipv6", "shall-not");
    }

    @Test
    void aFlowGoesOnDespiteAFailureThatItsStepNames() {
        Lab lab = cs(
                        "page, rab-setup: {bearer: amr-12.2, despite: directed-retry}, hold: 1s, rab-release",
                        rnc("directed-retries: 50%"),
                        "load: [{rate: 100/s, for: 1s}]")
                .passes();
        assertEquals(50, lab.procedure("rab-assignment").count(Outcome.FAILED), 15);
        assertEquals(
                lab.procedure("rab-assignment").count(Outcome.FAILED),
                lab.procedure("relocation").count(Outcome.SUCCEEDED));
    }

    @Test
    void aToleratedCauseExcusesTheFlowButNotTheProcedure() {
        Lab lab = Lab.of(
                        "flows: {f: {tolerate: 14, steps: [page, rab-setup: amr-12.2, common-id]}}\nload: [{rate: 1/s, for: 1s}]\n"
                                + rnc("rab-failures: 100%"))
                .run()
                .passes();
        assertEquals(1, lab.procedure("rab-assignment").count(Outcome.FAILED));
        assertEquals(List.of(), lab.all(MessageType.COMMON_ID));
    }

    @Test
    void rabsAtOnceAreThoseGrantedInEitherRole() {
        String full = rnc("limits: {rabs: 2}, tqueuing: 5s");
        assertEquals(
                2,
                cs("page, rab-setup: amr-12.2, hold: 3s", full, "load: {flows: 4, rate: 100/s}")
                        .summary()
                        .peakRabs());
        Lab ues = NasLab.run(
                NasLab.ues("call, hold: 3s", full, "network: {rncs: [187]}", "load: {flows: 4, rate: 100/s}"),
                NasLab.serving(NasLab.ADMIT + ", serve", "network: {rncs: [187]}"));
        assertEquals(2, ues.summary().peakRabs());
    }
}
