package io.iuload.cn.connection;

import static io.iuload.ranap.MessageType.LOCATION_REPORT;
import static io.iuload.ranap.MessageType.PAGING;
import static io.iuload.ranap.MessageType.SECURITY_MODE_COMPLETE;
import static io.iuload.run.Lab.cs;
import static io.iuload.run.Lab.ps;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.ranap.MessageType;
import io.iuload.results.Judgement;
import io.iuload.run.Lab;
import io.iuload.run.Trace;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paging, security, location, and the procedures of the interface as a whole. */
class ConnectionTest {
    private static final String CONFLICT =
            "conflict-with-already-existing-integrity-protection-and-or-ciphering-information";

    @Test
    void pagingCanHaveEveryOptionalIe() {
        cs("page: {tmsi: true, area: routing, cause: terminating-streaming-call, searching: false, drx: 8, global-cn-id: true}")
                .passes()
                .says(
                        PAGING,
                        "iMSI:00010100000000f1",
                        "tMSI",
                        "rAI",
                        "terminating-streaming-call",
                        "non-searching",
                        "value:8}",
                        "cN-ID");
    }

    @Test
    void theCoreRepeatsPaging() {
        Lab lab = cs("page: {repeats: 2}", rnc("paging-misses: 100%"), "timers: {paging: 1s}")
                .failsWith("no-answer");
        assertEquals(
                List.of(3L, 1L),
                List.of((long) lab.all(PAGING).size(), lab.procedure("paging").attempted()));
    }

    @Test
    void pagingIsCoordinatedByImsiUnlessItIsNonSearching() {
        cs("page, page: {domain: ps}").passes();
        cs("page, page: {domain: ps, searching: false}").failsWith("no-answer");
    }

    @Test
    void aUeThatCallsByItselfStartsAFlow() {
        Lab lab = ps("initial-ue, common-id, rab-setup: hspa, iu-release", rnc("callers: {ps: 5/s}"))
                .passes();
        assertEquals(5, lab.count(Count.SUCCEEDED));
        lab.says(MessageType.COMMON_ID, "iMSI:00010200000000f1");
    }

    @Test
    void aUeThatNoFlowAnswersIsReleased() {
        Lab lab = cs("page", rnc("callers: {ps: 5/s}"));
        assertEquals(
                List.of(5L, 0L),
                List.of(lab.count(Count.UNEXPECTED), lab.settle().held()));
    }

    @Test
    void theRncChoosesTheFirstPermittedAlgorithmThatItHas() {
        cs(
                        "page, security-mode: {integrity: [uia2, uia1], encryption: [uea2, uea1, uea0]}",
                        rnc("integrity: uia1, encryption: [uea0, uea1]"))
                .passes()
                .says(SECURITY_MODE_COMPLETE, "id:6,criticality:reject,value:0", "id:5,criticality:ignore,value:1");
    }

    @Test
    void theSecondDomainKeepsTheAlgorithmsOfTheFirst() {
        String first = "page, page: {domain: ps}, security-mode: {integrity: uia1, encryption: absent}, ";
        Lab lab = cs(first + "security-mode: ps").passes();
        assertTrue(lab.all(SECURITY_MODE_COMPLETE)
                .get(1)
                .matches(".*id:6,criticality:reject,value:0.*id:5,criticality:ignore,value:0.*"));
        cs(first + "security-mode: {domain: ps, encryption: uea1}").failsWith(CONFLICT);
    }

    @Test
    void rekeyingNeedsANewKey() {
        cs("page, security-mode: {key-status: old}, security-mode").passes();
        cs("page, security-mode, security-mode: {key-status: old}").failsWith(CONFLICT);
    }

    @Test
    void securityIsRejectedWhenUnsupportedOrWhenTheRadioFails() {
        cs("page, security-mode: {encryption: uea2}", rnc("encryption: uea1"))
                .failsWith("requested-ciphering-and-or-integrity-protection-algorithms-not-supported");
        cs("page, security-mode", rnc("security-failures: 100%")).failsWith("failure-in-the-radio-interface-procedure");
    }

    @Test
    void aDirectReportRunsBesideAStandingOrder() {
        Lab lab =
                cs("page, location-report: on-change, location-report: {accuracy: 9}, rnc-starts: service-area-change")
                        .passes();
        lab.says(LOCATION_REPORT, "uncertaintyCode:9", "event:direct")
                .says(LOCATION_REPORT, "sAC:0002", "event:change-of-servicearea");
    }

    @Test
    void aStoppedOrderGivesNoReport() {
        cs("page, location-report: on-change, location-report: stop, rnc-starts: service-area-change")
                .failsWith("no-answer");
    }

    @Test
    void theCoreRenewsAnOrderAfterARelocationAndGetsAReportAtOnce() {
        Lab lab = cs("page, location-report: on-change, relocate, hold: 5ms").passes();
        assertEquals(
                List.of(0, 1),
                lab.trace.all(MessageType.LOCATION_REPORTING_CONTROL).stream()
                        .map(Trace.Pdu::rnc)
                        .toList());
        lab.says(LOCATION_REPORT, "lAC:0002");
    }

    @Test
    void anUndeterminedLocationHasACauseAndTheLastKnownArea() {
        cs("page, location-report", rnc("location-failures: 100%"))
                .failsWith("requested-information-not-available")
                .says(LOCATION_REPORT, "ageOfSAI")
                .neverSays(LOCATION_REPORT, "id:0,");
    }

    @Test
    void restrictedZonesAreReportedOnEntryAndExit() {
        cs("page, rnc-starts: restricted-zone, rnc-starts: restricted-zone")
                .passes()
                .says(LOCATION_REPORT, "nAS:81")
                .says(LOCATION_REPORT, "nAS:82");
    }

    @Test
    void locationRelatedDataGivesKeysOrAssistanceOrFails() {
        cs("page, location-related-data: keys-otdoa")
                .passes()
                .says(MessageType.LOCATION_RELATED_DATA_RESPONSE, "currentDecipheringKey");
        cs("page, location-related-data: assistance-gps")
                .passes()
                .says(MessageType.LOCATION_RELATED_DATA_REQUEST, "requestedGPSAssistanceData");
        cs("page, location-related-data: keys-gps", rnc("location-failures: 100%"))
                .failsWith("deciphering-keys-not-available");
        cs("page, location-related-data: assistance-otdoa", rnc("location-failures: 100%"))
                .failsWith("dedicated-assistance-data-not-available");
    }

    @Test
    void tracesAndNasNeedNoAnswerButAnIdentityRequestGetsOne() {
        cs("page, invoke-trace: abcd, direct-transfer: {nas: '0532', sapi: 3}, deactivate-trace: abcd, direct-transfer")
                .passes()
                .exchanges("""
                >Paging <InitialUE-Message >CN-InvokeTrace >DirectTransfer >CN-DeactivateTrace >DirectTransfer <DirectTransfer
                >Iu-ReleaseCommand <Iu-ReleaseComplete""");
    }

    @Test
    void anIuReleaseRequestDropsTheUeUnlessItIsAwaitedOrIgnored() {
        String drops = rnc("starts: {iu-release-request: 100%}");
        cs("page, hold: 5s", drops)
                .failsWith("user-inactivity")
                .says(MessageType.IU_RELEASE_COMMAND, "radioNetwork:16");
        cs("page, await: iu-release-request", drops).passes();
        cs("page, hold: 5s", drops, "reactions: {iu-release-request: ignore}").passes();
    }

    @Test
    void iuReleaseTakesPrecedenceOverAnAssignment() {
        Lab lab = cs("page, rab-setup: {bearer: amr-12.2, wait: false}, iu-release", rnc("service-time: 5ms"));
        assertEquals(
                List.of(1L, 1L, 1L),
                List.of(
                        lab.count(Count.SUCCEEDED),
                        lab.procedure("rab-assignment").count(Outcome.UNFINISHED),
                        lab.total().events().get("messages-crossing-a-release")));
    }

    @Test
    void resetResourceTakesPrecedenceOverIuRelease() {
        Lab lab = cs("page, hold: 900ms, iu-release", rnc("service-time: 200ms, starts: {reset-resource: 100%}"))
                .failsWith("reset-resource");
        assertEquals(
                Map.of("reset-resource", 1L),
                lab.procedure("iu-release").causes().asMap());
    }

    @ParameterizedTest
    @ValueSource(strings = {"reset", "rnc-starts: reset"})
    void aResetFromEitherSideEndsEveryConnectionOfItsDomain(String step) {
        Lab lab = cs(
                "page, page: {domain: ps}, rab-setup: amr-12.2, hold: 950ms, " + step + ", common-id: ps",
                "load: [{rate: 10/s, for: 1s}]");
        assertEquals(
                List.of(1L, 9L, 0L),
                List.of(lab.count(Count.SUCCEEDED), lab.total().flowFailures().get("reset"), lab.held()));
        assertEquals(1, lab.all(MessageType.RESET_ACKNOWLEDGE).size());
    }

    @Test
    void resetResourceFromTheCoreNeedsNoIuRelease() {
        cs("page, reset-resource")
                .passes()
                .exchanges(">Paging <InitialUE-Message >ResetResource <ResetResourceAcknowledge");
    }

    @Test
    void overloadIsCountedAndShedsArrivalsOnlyWhenObeyed() {
        String load = "load: [{rate: 200/s, for: 5s}]";
        assertEquals(
                1000,
                cs("page, rnc-starts: overload", load)
                        .passes()
                        .procedure("overload-control")
                        .attempted());
        Lab obeying = cs("page, rnc-starts: overload", load, "reactions: {overload: obey}");
        // One more sixteenth each second, so three on average.
        assertEquals(1000 * 3 / 16.0, obeying.count(Count.NOT_STARTED), 40);
        assertEquals(Judgement.Verdict.PASS, obeying.summary().judgement().verdict());
    }

    @Test
    void anRncStartsNothingWhileTheCoreIsOverloaded() {
        cs("page, overload, hold: 2s", rnc("starts: {iu-release-request: 100%}, tintr: 5s"))
                .passes();
    }

    @Test
    void aStepWaitsForTheConnectionThatAnEarlierOneIsStillOpening() {
        cs("page: {wait: false}, rab-setup: amr-12.2", rnc("service-time: 5ms")).passes();
    }

    @Test
    void aUeThatCalledInCanBePagedInTheOtherDomain() {
        ps("initial-ue, page: cs, rab-setup: amr-12.2", rnc("callers: {ps: 5/s}"))
                .passes();
    }

    @Test
    void theNetworkSectionNamesTheNodes() {
        cs("page, relocate", "network: {plmn: 262-420, rncs: [{id: 77, lac: 0x1234, point-code: 1-2-3}, 500]}")
                .passes()
                .says(PAGING, "pLMNidentity:624202,lAC:1234")
                .says(MessageType.INITIAL_UE_MESSAGE, "rNC-ID:77");
    }
}
