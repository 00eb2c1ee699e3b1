package io.iuload.cn.fault;

import static io.iuload.profile.Domain.CS;
import static io.iuload.profile.Domain.PS;
import static io.iuload.ranap.MessageType.DATA_VOLUME_REPORT;
import static io.iuload.ranap.MessageType.ERROR_INDICATION;
import static io.iuload.ranap.MessageType.RAB_ASSIGNMENT_RESPONSE;
import static io.iuload.ranap.MessageType.RELOCATION_COMPLETE;
import static io.iuload.ranap.MessageType.RELOCATION_DETECT;
import static io.iuload.ranap.MessageType.RELOCATION_REQUEST_ACKNOWLEDGE;
import static io.iuload.ranap.MessageType.RESET_RESOURCE;
import static io.iuload.ranap.MessageType.RESET_RESOURCE_ACKNOWLEDGE;
import static io.iuload.run.ScriptedRnc.PLMN;
import static io.iuload.run.ScriptedRnc.TUNNEL;
import static io.iuload.run.ScriptedRnc.encode;
import static io.iuload.run.ScriptedRnc.list;
import static io.iuload.run.ScriptedRnc.paged;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.ranap.MessageType;
import io.iuload.run.ScriptedRnc;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reports of faults by an RNC whose messages are written from clause 10 of V16.0.0. */
class ScriptedErrorsTest {
    private static final String SET_UP =
            "RAB-SetupOrModifiedList: " + list("RAB-SetupOrModifiedItem", "rAB-ID: '05', " + TUNNEL);
    private static final String ABOUT_ASSIGNMENT =
            "procedureCode: 0, triggeringMessage: initiating-message, procedureCriticality: reject, ";

    private static String diagnostics(String procedure, String criticality) {
        return "CriticalityDiagnostics: {" + procedure + "iEsCriticalityDiagnostics: [{iECriticality: " + criticality
                + ", iE-ID: 60000, repetitionNumber: 1, iE-Extensions: [{id: 93, criticality: ignore, extensionValue: not-understood}]}]}";
    }

    private static String failed(int cause) {
        return "RAB-FailedList: " + list("RAB-FailedItem", "rAB-ID: '05', cause: {protocol: " + cause + "}") + ", ";
    }

    static Stream<Arguments> reports() {
        String reject = "unknown-ie-reject";
        return Stream.of(
                Arguments.of(reject, RAB_ASSIGNMENT_RESPONSE, failed(100) + diagnostics("", "reject"), ""),
                Arguments.of(reject, RAB_ASSIGNMENT_RESPONSE, diagnostics("", "reject"), ""),
                Arguments.of(reject, RAB_ASSIGNMENT_RESPONSE, failed(100), "criticality-diagnostics-missing"),
                Arguments.of(reject, ERROR_INDICATION, diagnostics(ABOUT_ASSIGNMENT, "reject"), ""),
                Arguments.of(
                        reject, ERROR_INDICATION, "Cause: {misc: 115}, " + diagnostics(ABOUT_ASSIGNMENT, "reject"), ""),
                Arguments.of("unknown-ie-notify", ERROR_INDICATION, diagnostics(ABOUT_ASSIGNMENT, "notify"), ""),
                Arguments.of(
                        "unknown-procedure-reject",
                        ERROR_INDICATION,
                        "CriticalityDiagnostics: {" + ABOUT_ASSIGNMENT.replace("0", "250") + "}",
                        ""),
                Arguments.of("duplicate-ie", RAB_ASSIGNMENT_RESPONSE, failed(102), ""),
                Arguments.of("duplicate-ie", RAB_ASSIGNMENT_RESPONSE, failed(98), "faulty-message-not-reported"));
    }

    @ParameterizedTest
    @MethodSource("reports")
    void aFaultMayBeReportedInSeveralWays(String kind, MessageType type, String ies, String broken) {
        paged(PS, "rab-setup: {bearer: hspa, fault: " + kind + "}")
                .send(PS, type, ies)
                .send(PS, RAB_ASSIGNMENT_RESPONSE, SET_UP)
                .release(PS)
                .succeeds(broken);
    }

    @Test
    void aFaultMayBeReportedByARabThatFailedToReport() {
        String failed =
                "RAB-FailedtoReportList: " + list("RAB-FailedtoReportItem", "rAB-ID: '05', cause: {protocol: 100}");
        paged(PS, "data-volume-report: {id: 5, fault: unknown-ie-reject}")
                .send(PS, DATA_VOLUME_REPORT, failed + ", " + diagnostics("", "reject"))
                .send(
                        PS,
                        DATA_VOLUME_REPORT,
                        "RAB-DataVolumeReportList: " + list("RAB-DataVolumeReportItem", "rAB-ID: '05'"))
                .release(PS)
                .succeeds();
    }

    @Test
    void anRncThatActsOnAMessageThatItMustRejectHasNotReportedIt() {
        ScriptedRnc rnc = paged(PS, "rab-setup: {bearer: hspa, fault: unknown-ie-reject}")
                .send(PS, RAB_ASSIGNMENT_RESPONSE, SET_UP + ", " + diagnostics("", "reject"));
        assertEquals(
                List.of("faulty-message-not-reported"), rnc.waitMillis(10_500).violations());
    }

    @Test
    void aMessageThatDoesNotDecodeNeedNotBeReported() {
        ScriptedRnc rnc = paged(CS, "common-id: {fault: truncated}")
                .waitMillis(10_500)
                .release(CS)
                .succeeds();
        assertEquals(Map.of("transfer-syntax-errors-not-reported", 1L), rnc.events());
    }

    @Test
    void aNotificationWithoutACauseDoesNotFailTheProcedure() {
        paged(PS, "rab-setup: {bearer: hspa, ies: {60000: {hex: '00', criticality: notify}}}")
                .send(PS, ERROR_INDICATION, diagnostics(ABOUT_ASSIGNMENT, "notify"))
                .send(PS, RAB_ASSIGNMENT_RESPONSE, SET_UP)
                .release(PS)
                .succeeds();
    }

    @Test
    void aLateResetResourceAcknowledgeIsNoWrongEcho() {
        ScriptedRnc rnc = paged(
                        CS,
                        "reset-resource: {despite: no-answer}, relocate-in: {integrity: absent, type: ue-not-involved}, reset-resource")
                .waitMillis(10_500)
                .send(CS, RELOCATION_REQUEST_ACKNOWLEDGE, "")
                .send(CS, RELOCATION_DETECT, "")
                .send(CS, RELOCATION_COMPLETE, "");
        rnc.take(CS, RESET_RESOURCE);
        rnc.take(CS, RESET_RESOURCE);
        DirectBuffer late = encode(
                RESET_RESOURCE_ACKNOWLEDGE,
                "CN-DomainIndicator: cs-domain, IuSigConIdList: " + list("IuSigConIdItem", "iuSigConId: '000001'")
                        + ", GlobalRNC-ID: {" + PLMN + ", rNC-ID: 1}");
        assertEquals(List.of(), rnc.sendUnitData(CS, late).violations());
        assertEquals(
                List.of("reset-resource-id-not-echoed"),
                rnc.sendUnitData(CS, late).violations());
    }
}
