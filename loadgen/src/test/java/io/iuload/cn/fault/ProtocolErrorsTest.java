package io.iuload.cn.fault;

import static io.iuload.ranap.MessageType.ERROR_INDICATION;
import static io.iuload.run.Lab.cs;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Outcome;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.run.Lab;
import io.iuload.run.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolErrorsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            security-mode | unknown-ie-reject | SECURITY_MODE_REJECT | protocol:100.*iE-ID:60000.*not-understood
            security-mode | missing-ie | SECURITY_MODE_REJECT | protocol:100.*iE-ID:12,repetitionNumber:0.*missing
            security-mode | duplicate-ie | SECURITY_MODE_REJECT | protocol:102
            security-mode | unknown-ie-notify | SECURITY_MODE_COMPLETE | iECriticality:notify,iE-ID:60000
            security-mode | truncated | ERROR_INDICATION | protocol:97
            location-related-data | unknown-ie-reject | LOCATION_RELATED_DATA_FAILURE | protocol:100.*iE-ID:60000
            common-id | unknown-ie-reject | ERROR_INDICATION | protocol:100.*procedureCode:15,triggeringMessage:initiating-message
            common-id | unknown-ie-notify | ERROR_INDICATION | protocol:101.*iE-ID:60000
            common-id | unknown-procedure-reject | ERROR_INDICATION | protocol:100.*procedureCode:250.*procedureCriticality:reject
            common-id | unknown-procedure-notify | ERROR_INDICATION | protocol:101.*procedureCode:250
            iu-release | unknown-ie-notify | IU_RELEASE_COMPLETE | iE-ID:60000
            """)
    void theRncReportsAFaultByItsCriticality(String step, String fault, MessageType report, String pattern) {
        Lab lab = cs("page, " + step + ": {fault: " + fault + "}").passes();
        assertTrue(Pattern.compile(pattern).matcher(lab.first(report)).find(), lab.first(report));
        assertEquals(1, lab.procedure("faulty-message").count(Outcome.SUCCEEDED));
    }

    @ParameterizedTest
    @CsvSource({
        "common-id, unknown-ie-ignore",
        "common-id, unknown-procedure-ignore",
        "error-indication, unknown-ie-reject",
        "error-indication, truncated"
    })
    void whatIsNotCriticalOrIsItselfAnErrorIndicationGetsNoAnswer(String step, String fault) {
        Lab lab = cs("page, " + step + ": {fault: " + fault + "}, hold: 5ms").passes();
        assertEquals(
                0,
                lab.trace.all(ERROR_INDICATION).stream()
                        .filter(pdu -> !pdu.sent())
                        .count());
    }

    @Test
    void aFaultGoesIntoItsShareOfTheFlows() {
        Lab lab = cs("page, common-id: {fault: {kind: truncated, share: 10%}}", "load: [{rate: 2000/s, for: 1s}]")
                .passes();
        assertEquals(200, lab.procedure("faulty-message").attempted(), 40);
    }

    @Test
    void anErrorIndicationFailsTheProcedureThatItNames() {
        cs("page, rab-setup: {bearer: amr-12.2, ies: {999: {hex: '00', criticality: reject}}}")
                .failsWith("abstract-syntax-error-reject");
        cs("relocate-in: {ies: {CN-DomainIndicator: absent}}")
                .failsWith("abstract-syntax-error-reject")
                .says(MessageType.RELOCATION_FAILURE, "iE-ID:3");
    }

    @Test
    void anIeIsOverriddenOrAddedInItsPlace() {
        cs("page: {ies: {PagingCause: terminating-background-call, TemporaryUE-ID: absent, CSG-Id-List: ['00000020'], DRX-CycleLengthCoefficient: 9}}")
                .passes()
                .says(
                        MessageType.PAGING,
                        "value:terminating-background-call},{id:76,criticality:ignore,value:9}],protocolExtensions:[{id:229");
    }

    @Test
    void theCoreTreatsAnUnknownProcedureByItsCriticality() {
        for (Criticality criticality : Criticality.values()) {
            Lab lab = spoil("page, rnc-starts: restricted-zone", ProcedureCode.LOCATION_REPORT, pdu -> {
                pdu[1] = (byte) 200;
                pdu[2] = (byte) (criticality.ordinal() << 6);
            });
            assertEquals(
                    criticality == Criticality.IGNORE ? 0 : 1,
                    lab.all(ERROR_INDICATION).size());
        }
    }

    @Test
    void theCoreEndsAProcedureWhoseResponseItMustRejectAndSendsNothing() {
        // The id of the chosen integrity algorithm, whose criticality is reject, becomes an unknown one.
        Lab lab = spoil("page, security-mode", ProcedureCode.SECURITY_MODE_CONTROL, pdu -> pdu[7] = 0x7F);
        assertEquals(Map.of("bad-answer", 1L), lab.total().flowFailures().asMap());
        assertEquals(Set.of("abstract-syntax-error"), lab.total().violations().keySet());
        assertEquals(List.of(), lab.all(ERROR_INDICATION));
    }

    @Test
    void theCoreRejectsRelocationRequiredByItsFailureMessage() {
        spoil("page, relocate", ProcedureCode.RELOCATION_PREPARATION, pdu -> pdu[7] = 0x7F)
                .says(MessageType.RELOCATION_PREPARATION_FAILURE, "protocol:100", "iE-ID:56");
    }

    @Test
    void theCoreReportsAMessageThatIsNotForIt() {
        spoil(
                        "page, rnc-starts: error-indication",
                        ProcedureCode.ERROR_INDICATION,
                        pdu -> pdu[1] = ProcedureCode.SRNS_DATA_FORWARD)
                .says(ERROR_INDICATION, "protocol:99");
    }

    /** Changes the RNC's messages of one procedure on their way. They come in DT1, whose data starts at 31. */
    private static Lab spoil(String steps, int code, Consumer<byte[]> change) {
        Lab lab = Lab.flow("cs", steps);
        lab.wires.get(1).fate = message -> {
            if (Trace.procedureCode(message) == code) {
                byte[] pdu = Arrays.copyOfRange(message, 31, message.length);
                change.accept(pdu);
                System.arraycopy(pdu, 0, message, 31, pdu.length);
            }
            return new long[1];
        };
        return lab.run();
    }

    @Test
    void aRefusedMessageThatTakesNoAnswerFailsItsFlow() {
        cs("page, common-id: {ies: {999: {hex: '00', criticality: reject}}}, hold: 5ms")
                .failsWith("abstract-syntax-error-reject");
    }

    @Test
    void anAnswerToARequestThatTheProfileChangedIsNotHeldAgainstTheRnc() {
        cs("page, security-mode: {ies: {EncryptionInformation: absent}}").passes();
    }
}
