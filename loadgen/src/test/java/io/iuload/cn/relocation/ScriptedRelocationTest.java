package io.iuload.cn.relocation;

import static io.iuload.profile.Domain.CS;
import static io.iuload.profile.Domain.PS;
import static io.iuload.ranap.MessageType.IU_RELEASE_COMMAND;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_RESPONSE;
import static io.iuload.ranap.MessageType.RELOCATION_COMMAND;
import static io.iuload.ranap.MessageType.RELOCATION_COMPLETE;
import static io.iuload.ranap.MessageType.RELOCATION_DETECT;
import static io.iuload.ranap.MessageType.RELOCATION_FAILURE;
import static io.iuload.ranap.MessageType.RELOCATION_REQUEST;
import static io.iuload.ranap.MessageType.RELOCATION_REQUEST_ACKNOWLEDGE;
import static io.iuload.ranap.MessageType.RELOCATION_REQUIRED;
import static io.iuload.run.ScriptedRnc.PLMN;
import static io.iuload.run.ScriptedRnc.SAI;
import static io.iuload.run.ScriptedRnc.TUNNEL;
import static io.iuload.run.ScriptedRnc.flow;
import static io.iuload.run.ScriptedRnc.list;
import static io.iuload.run.ScriptedRnc.paged;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.Domain;
import io.iuload.profile.ProfileException;
import io.iuload.run.ScriptedRnc;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Relocations against an RNC whose messages are written from 8.6 and 8.7 of V16.0.0. */
class ScriptedRelocationTest {
    private static final String CONTAINER = "Target-ToSource-TransparentContainer: {rRC-Container: '00'}, ";
    private static final String UIA1 = "ChosenIntegrityProtectionAlgorithm: 0, ";
    private static final String UEA1 = "ChosenEncryptionAlgorithm: 1";
    private static final String CANCELLED = "{cancel: true, iu-instances: 2, ";
    private static final String TO_GSM =
            "SourceID: {sAI: " + SAI + "}, TargetID: {cGI: {" + PLMN + ", lAC: '0002', cI: '0003'}}";
    private static final String REQUIRED = "RelocationType: ue-involved, Cause: {radioNetwork: 43}, ";
    private static final String FROM_RNC = "SourceID: {sourceRNC-ID: {" + PLMN + ", rNC-ID: 1}}, ";
    private static final String TO_RNC_9 = "TargetID: {targetRNC-ID: {lAI: {" + PLMN + ", lAC: '0002'}, rNC-ID: 9}}, ";

    /** Within UTRAN, V16.0.0 ties each chosen algorithm to its key in the container, and Release 4 to the offer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            encryption: [uea0, uea1]              | 16 |                              | ''
            encryption: [uea0, uea1]              | 16 | ChosenEncryptionAlgorithm: 0 | ''
            encryption: [uea0, uea1]              | 4  |                              | chosen-encryption-mismatch
            encryption: uea1                      | 16 |                              | chosen-encryption-mismatch
            encryption: uea1                      | 16 | ChosenEncryptionAlgorithm: 0 | algorithm-not-permitted
            encryption: absent                    | 16 | ChosenEncryptionAlgorithm: 0 | chosen-encryption-mismatch
            encryption: [uea0, uea1], from: gsm   | 16 |                              | chosen-encryption-mismatch
            encryption: uea0, rrc-container: 00ff | 16 |                              | chosen-encryption-mismatch
            """)
    void theChosenEncryptionFollowsTheKey(String options, int release, String chosen, String broken) {
        flow(CS, "relocate-in: {cancel: true, " + options + "}", "checks: {release: " + release + "}")
                .send(CS, RELOCATION_REQUEST_ACKNOWLEDGE, CONTAINER + UIA1 + (chosen == null ? "" : chosen))
                .release(CS)
                .succeeds(broken);
    }

    @Test
    void twoAcknowledgesMayComeApartAndNeitherDomainIsCancelledBeforeBoth() {
        ScriptedRnc rnc = flow(
                        CS, "relocate-in: " + CANCELLED + "wait: false}, relocate-in: " + CANCELLED + "domain: ps}")
                .send(CS, RELOCATION_REQUEST_ACKNOWLEDGE, CONTAINER + UIA1 + UEA1)
                .waitMillis(50);
        assertFalse(rnc.has(IU_RELEASE_COMMAND));
        rnc.send(PS, RELOCATION_REQUEST_ACKNOWLEDGE, UIA1 + UEA1)
                .release(CS)
                .release(PS)
                .succeeds();
    }

    @Test
    void oneDomainMayBeAcknowledgedAfterTheOtherHasFailed() {
        flow(CS, "relocate-in: " + CANCELLED + "wait: false, expect: 53}, relocate-in: " + CANCELLED + "domain: ps}")
                .send(CS, RELOCATION_FAILURE, "Cause: {radioNetwork: 53}")
                .send(PS, RELOCATION_REQUEST_ACKNOWLEDGE, CONTAINER + UIA1 + UEA1)
                .release(PS)
                .succeeds();
    }

    @ParameterizedTest
    @CsvSource({"1, 16, ''", "1, 4, acknowledged-before-both-domains", "2, 16, acknowledged-before-both-domains"})
    void onlyAnEmergencyRabIsAcknowledgedWithoutTheOtherDomain(int level, int release, String broken) {
        flow(
                        CS,
                        "relocate-in: " + CANCELLED + "bearer: own}",
                        "bearers: {own: {like: amr-12.2, priority: " + level + "}}",
                        "checks: {release: " + release + "}")
                .send(
                        CS,
                        RELOCATION_REQUEST_ACKNOWLEDGE,
                        CONTAINER + UIA1 + UEA1 + ", RAB-SetupList-RelocReqAck: "
                                + list("RAB-SetupItem-RelocReqAck", "rAB-ID: '01'"))
                .release(CS)
                .succeeds(broken);
    }

    @Test
    void aUeMayArriveWhileTheCancellationIsOnItsWay() {
        flow(CS, "relocate-in: {cancel: true}")
                .send(CS, RELOCATION_REQUEST_ACKNOWLEDGE, CONTAINER + UIA1 + UEA1)
                .send(CS, RELOCATION_DETECT, "")
                .send(CS, RELOCATION_COMPLETE, "")
                .release(CS)
                .succeeds();
    }

    @ParameterizedTest
    @CsvSource({"16, ''", "4, gsm-handover-on-ps"})
    void aPsHandoverToGsmIsCommandedWithoutAMessageOfTheCsDomain(int release, String broken) {
        ScriptedRnc rnc = paged(PS, "await: relocation", "checks: {release: " + release + "}")
                .send(PS, RELOCATION_REQUIRED, REQUIRED + TO_GSM);
        assertFalse(rnc.take(PS, RELOCATION_COMMAND).contains("id:14"));
        assertFalse(rnc.release(PS).succeeds(broken).events().containsKey("unrequested-handovers-out"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "TargetID: {targeteNB-ID: {" + PLMN + ", eNB-ID: {macroENB-ID: '000010'}, selectedTAI: {" + PLMN
                        + ", tAC: '0001'}}}, ",
                TO_RNC_9
            })
    void aHandoverToEutranIsNoneToGsm(String target) {
        paged(PS, "rab-setup: own, await: relocation", "bearers: {own: {like: hspa, service-handover: shall-not}}")
                .send(
                        PS,
                        RAB_ASSIGNMENT_RESPONSE,
                        "RAB-SetupOrModifiedList: " + list("RAB-SetupOrModifiedItem", "rAB-ID: '05', " + TUNNEL))
                .send(
                        PS,
                        RELOCATION_REQUIRED,
                        REQUIRED + FROM_RNC + target + "Source-ToTarget-TransparentContainer: '40020000'")
                .release(PS)
                .succeeds();
    }

    @Test
    void aHandoverOutThatNoStepAskedForIsAnEvent() {
        ScriptedRnc rnc = paged(CS, "hold: 1s, common-id")
                .send(
                        CS,
                        RELOCATION_REQUIRED,
                        REQUIRED + TO_GSM + ", ClassmarkInformation2: 5758a6, ClassmarkInformation3: '60140010'")
                .release(CS)
                .waitMillis(1100)
                .succeeds();
        assertEquals(Map.of("unrequested-handovers-out", 1L), rnc.events());
    }

    @Test
    void theCoreInPlaceOfATargetGivesTheUeAnIdentityOfThatRnc() {
        // The container has one octet of RRC, one Iu instance, the UE involved, and cell 1 of RNC 9.
        ScriptedRnc rnc = paged(CS, "await: relocation")
                .send(
                        CS,
                        RELOCATION_REQUIRED,
                        REQUIRED + FROM_RNC + TO_RNC_9 + "Source-ToTarget-TransparentContainer: '008001403009"
                                + "0001'");
        String command = rnc.take(CS, RELOCATION_COMMAND);
        // Choice 4, Release 99, the presence bits, and then the U-RNTI 009 00001.
        assertTrue(command.contains("value:0008" + "8084000480000800"), command);
        rnc.release(CS).succeeds();
    }

    @Test
    void relocationsGoToTheCellsInTurnAndBothDomainsToTheSame() {
        String one = "relocate-in: {iu-instances: 2, expect: 53, ";
        ScriptedRnc rnc =
                flow(CS, one + "wait: false}, " + one + "domain: ps}", "network: {rncs: {id: 3, cells: [7..8, 300]}}");
        for (int cell : new int[] {7, 8, 300, 7}) {
            for (Domain domain : Domain.values()) {
                String request = rnc.take(domain, RELOCATION_REQUEST);
                assertTrue(request.contains("targetCellId:" + (3 << 16 | cell) + "}"), request);
                rnc.send(domain, RELOCATION_FAILURE, "Cause: {radioNetwork: 53}");
            }
            rnc.arrive();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            network: {rncs: {cells: 9..1}}      | from the lower C-ID to the higher
            network: {rncs: {cells: [1..3, 2]}} | the cell 2 is given twice
            network: {rncs: {cells: 65536}}     | from 0 to 65535
            network: {rncs: {cells: []}}        | expected a list of 1
            checks: {off: [old-key-acepted]}    | old-key-accepted
            checks: {release: 99}               | from 4 to 16
            """)
    void aBadSettingIsExplained(String line, String cause) {
        String message = assertThrows(ProfileException.class, () -> flow(CS, "page", line))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
