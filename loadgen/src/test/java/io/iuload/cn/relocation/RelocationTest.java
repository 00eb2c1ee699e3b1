package io.iuload.cn.relocation;

import static io.iuload.ranap.MessageType.FORWARD_SRNS_CONTEXT;
import static io.iuload.ranap.MessageType.IU_RELEASE_COMMAND;
import static io.iuload.ranap.MessageType.RELOCATION_CANCEL;
import static io.iuload.ranap.MessageType.RELOCATION_COMMAND;
import static io.iuload.ranap.MessageType.RELOCATION_REQUEST;
import static io.iuload.ranap.MessageType.RELOCATION_REQUEST_ACKNOWLEDGE;
import static io.iuload.ranap.MessageType.RELOCATION_REQUIRED;
import static io.iuload.ranap.MessageType.SRNS_CONTEXT_RESPONSE;
import static io.iuload.run.Lab.cs;
import static io.iuload.run.Lab.ps;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.ranap.Decoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.TargetRncToSourceRncTransparentContainerDecoder;
import io.iuload.run.Lab;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelocationTest {
    private static final String NUMBERED =
            "bearers: {numbered: {like: hspa, sequence-numbers: {gtp-down: 7, gtp-up: 8}}}";
    private static final String BOTH = "page, page: {domain: ps}, rab-setup: amr-12.2, rab-setup: hspa, ";
    private static final String OPENING =
            ">Paging <InitialUE-Message >RAB-AssignmentRequest <RAB-AssignmentResponse >DirectTransfer <RelocationRequired ";

    @Test
    void theWholeMoveForwardsTheContextAndReleasesTheSource() {
        ps("page, rab-setup: hspa, relocate")
                .passes()
                .exchanges(OPENING + """
                >2RelocationRequest <2RelocationRequestAcknowledge >RelocationCommand <ForwardSRNS-Context >2ForwardSRNS-Context
                <2RelocationDetect <2RelocationComplete >Iu-ReleaseCommand <Iu-ReleaseComplete >2Iu-ReleaseCommand <2Iu-ReleaseComplete""")
                .says(IU_RELEASE_COMMAND, "radioNetwork:11")
                .says(FORWARD_SRNS_CONTEXT, "id:103");
    }

    @ParameterizedTest
    @CsvSource({"ue-involved, 2", "ue-not-involved, 0"})
    void sequenceNumbersReachTheTargetThroughTheCoreOrOverIur(String type, int forwarded) {
        Lab lab = ps("page, rab-setup: numbered, relocate: " + type + ", srns-context", NUMBERED)
                .passes();
        lab.says(SRNS_CONTEXT_RESPONSE, "dl-GTP-PDU-SequenceNumber:7,ul-GTP-PDU-SequenceNumber:8")
                .says(RELOCATION_REQUEST, "relocationType:" + type);
        assertEquals(forwarded, lab.all(FORWARD_SRNS_CONTEXT).size());
        assertEquals(List.of(), lab.all(MessageType.RANAP_RELOCATION_INFORMATION));
    }

    @Test
    void theRohcContextIsInEachRabOnlyWhereTheProfileGivesItsId() {
        ps("page, rab-setup: hspa, relocate, forward-srns-context", "proposals: {rohc-context-ie: 999}")
                .passes()
                .neverSays(FORWARD_SRNS_CONTEXT, "id:103")
                .says(FORWARD_SRNS_CONTEXT, "iE-Extensions:[{id:999");
    }

    @Test
    void theCauseAndTheContainersArePassedOnUnchanged() {
        Lab lab = cs("page, security-mode, rab-setup: amr-12.2, relocate").passes();
        String toTarget = lab.first(RELOCATION_REQUIRED).replaceAll(".*id:61,criticality:reject,value:(\\w+).*", "$1");
        String toSource = lab.first(RELOCATION_COMMAND).replaceAll(".*id:63,criticality:reject,value:(\\w+).*", "$1");
        lab.says(RELOCATION_REQUIRED, "radioNetwork:43")
                .says(
                        RELOCATION_REQUEST,
                        "radioNetwork:43",
                        unquoted(new SourceRncToTargetRncTransparentContainerDecoder()
                                .wrap(octets(toTarget), 0, toTarget.length() / 2)));
        lab.says(
                RELOCATION_REQUEST_ACKNOWLEDGE,
                unquoted(new TargetRncToSourceRncTransparentContainerDecoder()
                        .wrap(octets(toSource), 0, toSource.length() / 2)));
    }

    @Test
    void anInboundRelocationCanEndAfterTheAcknowledge() {
        cs("relocate-in: {bearer: amr-12.2, cancel: true}", rnc("relocation-losses: 100%"))
                .passes()
                .exchanges(">RelocationRequest <RelocationRequestAcknowledge >Iu-ReleaseCommand <Iu-ReleaseComplete")
                .says(IU_RELEASE_COMMAND, "radioNetwork:10");
    }

    @Test
    void anInboundRelocationTakesItsContainerAndCnIdFromTheProfile() {
        cs("relocate-in: {bearer: amr-12.2, rrc-container: " + "ab".repeat(600) + ", global-cn-id: true}")
                .passes()
                .says(RELOCATION_REQUEST, "rRC-Container:" + "ab".repeat(600), "cN-ID:1");
    }

    /** The second container of each pair is one that was built from TS 25.331 by other means than ours. */
    @ParameterizedTest
    @CsvSource({"from: gsm, 00ca00001564555aa0d4aad5114d12808900030002317af1080180", "from: utran, 4000003000"})
    void theSimulatedTargetTreatsAUsersOwnContainerLikeOurs(String from, String container) {
        for (String more : List.of("", "cancel: true, ")) {
            String step = "relocate-in: {bearer: amr-12.2, integrity: uia1, encryption: [uea0, uea1], " + more;
            Lab ours = cs(step + from + "}").passes();
            Lab own = cs(step + "rrc-container: '" + container + "'}").passes().exchanges(ours.trace.sequence());
            assertEquals(ours.first(RELOCATION_REQUEST_ACKNOWLEDGE), own.first(RELOCATION_REQUEST_ACKNOWLEDGE));
            assertEquals(
                    from.contains("gsm"),
                    own.first(RELOCATION_REQUEST_ACKNOWLEDGE).contains("id:5,"));
        }
    }

    @Test
    void aSimulatedSourceSendsUesToTheCellsOfItsNeighbourInTurn() {
        Lab lab = cs("page, relocate", "network: {rncs: [187, {id: 2, cells: 5..6}]}", "load: {flows: 3, rate: 10/s}")
                .passes();
        assertEquals(
                List.of(0x20005, 0x20006, 0x20005),
                lab.all(RELOCATION_REQUEST).stream()
                        .map(text -> Integer.valueOf(text.replaceAll(".*targetCellId:(\\d+).*", "$1")))
                        .toList());
    }

    @Test
    void theTargetKeepsTheConnectionIdentifier() {
        cs(
                        "relocate-in: {global-cn-id: true}, rnc-starts: reset-resource",
                        "identities: {connection-id: 0xabcdef..0xffffff}")
                .passes()
                .says(RELOCATION_REQUEST, "value:abcdef")
                .says(MessageType.RESET_RESOURCE, "iuSigConId:abcdef", "cN-ID:1");
    }

    @Test
    void theCoreStandsInForATargetThatIsNotOnTheLink() {
        cs("page, rab-setup: amr-12.2, relocate-out")
                .passes()
                .exchanges(OPENING + ">RelocationCommand >Iu-ReleaseCommand <Iu-ReleaseComplete");
    }

    @Test
    void aHandoverToGsmIsPreparedOnCsAlone() {
        Lab lab = cs(BOTH + "relocate-out: gsm, srns-context, srns-data-forward")
                .passes()
                .says(RELOCATION_COMMAND, "id:14");
        assertEquals(1, lab.all(RELOCATION_REQUIRED).size());
        lab.says(MessageType.SRNS_DATA_FORWARD_COMMAND, "rAB-ID:05", "gTP-TEI");
    }

    @Test
    void aTargetMayAcceptOnlySomeRabs() {
        Lab lab = ps("relocate-in: [hspa, background-64k], rab-release", rnc("limits: {rab-bit-rate: 1M}"))
                .passes();
        lab.says(RELOCATION_REQUEST_ACKNOWLEDGE, "rAB-ID:05,cause", "rAB-ID:06,transportLayerAddress")
                .neverSays(MessageType.RAB_ASSIGNMENT_REQUEST, "rAB-ID:05");
    }

    @Test
    void rabsThatTheTargetFailedAreKeptUntilTheRelocationCompletes() {
        Lab lab = ps(
                        "page, rab-setup: [" + "hspa, ".repeat(19) + "hspa], relocate: {cancel: true}, srns-context",
                        rnc("relocation-rab-failures: 50%"))
                .passes();
        lab.says(RELOCATION_COMMAND, "id:46").neverSays(SRNS_CONTEXT_RESPONSE, "cause");
        assertEquals(20, lab.first(SRNS_CONTEXT_RESPONSE).split("rAB-ID").length - 1);
    }

    @Test
    void aFailureAtTheTargetBecomesAPreparationFailureAndTheUeStays() {
        cs("page, rab-setup: amr-12.2, relocate: {expect: 53}, rab-release", rnc("relocation-failures: 100%"))
                .passes()
                .says(MessageType.RELOCATION_PREPARATION_FAILURE, "radioNetwork:29");
        cs("relocate-in: amr-12.2", rnc("relocation-failures: 100%"))
                .failsWith("no-radio-resources-available-in-target-cell");
    }

    @Test
    void aCancelIsAcknowledgedAndTheTargetReleased() {
        cs("page, rab-setup: amr-12.2, relocate: {cancel: true}").passes().exchanges(OPENING + """
                >2RelocationRequest <2RelocationRequestAcknowledge >RelocationCommand <RelocationCancel >RelocationCancelAcknowledge
                >2Iu-ReleaseCommand <2Iu-ReleaseComplete >Iu-ReleaseCommand <Iu-ReleaseComplete""");
    }

    @Test
    void trelocallocEndsAnAllocationWithIuRelease() {
        cs("relocate-in: amr-12.2", rnc("capacity: 1/s, service-time: 2s"), "timers: {trelocalloc: 1s}")
                .failsWith("trellocalloc-expiry")
                .says(IU_RELEASE_COMMAND, "radioNetwork:10");
    }

    @Test
    void trelocprepMakesTheSourceCancel() {
        Lab lab = cs("page, relocate: {answer: ignore}", rnc("trelocprep: 3s"))
                .passes()
                .says(RELOCATION_CANCEL, "radioNetwork:3}");
        assertEquals(3e9, lab.trace.all(RELOCATION_CANCEL).get(0).time(), 20e6);
    }

    @Test
    void treloccompleteReleasesBothEnds() {
        Lab lab = cs("page, relocate", rnc("relocation-losses: 100%")).failsWith("treloccomplete-expiry");
        assertEquals(
                2,
                lab.all(IU_RELEASE_COMMAND).stream()
                        .filter(text -> text.contains("radioNetwork:4}"))
                        .count());
    }

    @Test
    void trelocoverallMakesTheSourceAskForRelease() {
        cs("page, relocate", rnc("relocation-losses: 100%, trelocoverall: 2s")).failsWith("trelocoverall-expiry");
    }

    @Test
    void aSecondRequestOnTheSameConnectionIsDiscarded() {
        Lab lab = cs("relocate-in: {bearer: amr-12.2, send-twice: true}").passes();
        assertEquals(
                List.of(2, 1),
                List.of(
                        lab.all(RELOCATION_REQUEST).size(),
                        lab.all(RELOCATION_REQUEST_ACKNOWLEDGE).size()));
    }

    @Test
    void chosenAlgorithmsAppearOnlyWithTheirInformation() {
        cs("relocate-in: {}").passes().says(RELOCATION_REQUEST_ACKNOWLEDGE, "id:6,", "id:5,");
        cs("relocate-in: {encryption: absent}")
                .passes()
                .says(RELOCATION_REQUEST_ACKNOWLEDGE, "id:6,")
                .neverSays(RELOCATION_REQUEST_ACKNOWLEDGE, "id:5,");
        cs("relocate-in: {integrity: absent}")
                .passes()
                .neverSays(RELOCATION_REQUEST_ACKNOWLEDGE, "id:6,")
                .neverSays(RELOCATION_REQUEST, "id:11,");
        cs("relocate-in: {ies: {IntegrityProtectionInformation: absent}}").failsWith("semantic-error");
    }

    @Test
    void keysComeFromTheContainerWithinUtranAndFromTheRequestBetweenSystems() {
        String containerKey = "00112233445566778899aabbccddeeff";
        cs("relocate-in: {}, relocate-out").passes().says(RELOCATION_REQUIRED, containerKey);
        Lab fromGsm = cs("relocate-in: {from: gsm}, relocate-out").passes();
        fromGsm.says(RELOCATION_REQUIRED, fromGsm.first(RELOCATION_REQUEST).replaceAll(".*?key:(\\w+).*", "$1"));
    }

    @Test
    void twoDomainsMoveTogether() {
        Lab lab = cs(BOTH + "relocate, relocate, rab-release, rab-release: {domain: ps}")
                .passes();
        assertEquals(4, lab.procedure("relocation").count(Outcome.SUCCEEDED));
        lab.says(RELOCATION_REQUEST, "numberOfIuInstances:2");
    }

    @Test
    void theSourceCancelsOneDomainWhenTheOtherFails() {
        Lab lab = cs(
                BOTH + "relocate: {expect: 53}, hold: 1s, common-id, common-id: ps",
                rnc("relocation-failures: 50%"),
                "load: [{rate: 40/s, for: 1s}]");
        assertEquals(
                Set.of("unexpected-success"), lab.total().flowFailures().asMap().keySet());
        assertEquals(Set.of(), lab.total().violations().keySet());
        assertTrue(lab.count(Count.SUCCEEDED) > 20 && lab.all(RELOCATION_CANCEL).size() == lab.count(Count.SUCCEEDED));
    }

    @Test
    void theTargetAcknowledgesOnlyWhenItHasBothDomains() {
        Lab lab =
                cs("relocate-in: {iu-instances: 2, wait: false}, hold: 2s, relocate-in: {domain: ps, iu-instances: 2}")
                        .passes();
        assertEquals(2e9, lab.trace.all(RELOCATION_REQUEST_ACKNOWLEDGE).get(0).time(), 20e6);
    }

    @Test
    void aRelocationThatTheRncStartsIsHandledInAnyFlow() {
        Lab lab = cs("page, rab-setup: amr-12.2, hold: 1500ms, rab-release", rnc("starts: {relocation: 100%}"))
                .passes();
        assertEquals(1, lab.procedure("relocation").count(Outcome.SUCCEEDED));
        assertEquals(1, lab.trace.all(MessageType.RAB_ASSIGNMENT_REQUEST).get(1).rnc());
    }

    private static UnsafeBuffer octets(String hex) {
        return new UnsafeBuffer(HexFormat.of().parseHex(hex));
    }

    private static String unquoted(Decoder decoder) {
        return decoder.toString().replace("\"", "");
    }

    @Test
    void theSourceIsToldToForwardDataToTheTarget() {
        ps("page, rab-setup: hspa, relocate")
                .passes()
                .says(RELOCATION_REQUEST_ACKNOWLEDGE, "value:c6130102")
                .says(RELOCATION_COMMAND, "value:c6130102");
    }

    @Test
    void withoutAKeyInTheContainerTheTargetDoesNotCipher() {
        cs("relocate-in: {encryption: [uea0, uea1]}, security-mode, relocate")
                .passes()
                .neverSays(RELOCATION_REQUEST_ACKNOWLEDGE, "id:5,criticality:ignore,value:2");
    }

    @Test
    void domainsThatCameOneAfterTheOtherLeaveTogether() {
        assertEquals(
                2,
                cs("relocate-in: amr-12.2, relocate-in: hspa, relocate")
                        .passes()
                        .all(RELOCATION_REQUIRED)
                        .size());
    }

    @Test
    void waitingForTheRncToStartIsNoLatency() {
        Lab lab = cs(
                        "page, await: relocation",
                        rnc("service-time: 2ms, starts: {relocation: {share: 100%, after: 700ms}}"))
                .passes();
        assertEquals(4e6, lab.procedure("relocation").response().getMaxValue(), 3e6);
    }
}
