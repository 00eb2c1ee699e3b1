package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.ranap.CodecException.Reason;
import java.util.HexFormat;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodingTest {
    private static final String RELEASE = "00010009000001000440020340";

    @Test
    void readsTheVoiceRabThatOsmocomBuilds() {
        RabSetupOrModifyListDecoder list =
                Pdus.decode(Pdus.VOICE).rabAssignmentRequest().protocolIes().rabSetupOrModifyList();
        RabSetupOrModifyItemFirstDecoder rab = list.next().rabSetupOrModifyItemFirst();

        assertFalse(list.hasNext());
        assertEquals(
                0x0FA00000,
                rab.transportLayerInformation().iuTransportAssociation().bindingId());
        assertEquals(
                160, rab.transportLayerInformation().transportLayerAddress().bitLength());
        assertEquals(1, rab.rabId());
        assertEquals(TrafficClass.CONVERSATIONAL, rab.rabParameters().trafficClass());
        assertEquals(12200, rab.rabParameters().maxBitrate().get(0));
        assertEquals(
                103,
                rab.rabParameters()
                        .sduParameters()
                        .get(1)
                        .sduFormatInformationParameters()
                        .get(0)
                        .subflowSduSize());
    }

    @Test
    void refusesToReadWhatIsAbsent() {
        CauseDecoder cause =
                Pdus.decode(RELEASE).iuReleaseCommand().protocolIes().cause();
        assertEquals(CauseRadioNetwork.FAILURE_IN_THE_RADIO_INTERFACE_PROCEDURE, cause.radioNetwork());
        assertEquals(
                "Cause.nAS: not present",
                assertThrows(CodecException.class, cause::nas).getMessage());
        assertEquals(
                Reason.ABSENT,
                assertThrows(CodecException.class, Pdus.decode(RELEASE)::paging).reason());
    }

    @Test
    void walksUnknownIesWithTheirCriticality() {
        IuReleaseCommandIesDecoder ies = Pdus.decode("0001000e000002" + "03e78001aa" + "000440020340")
                .iuReleaseCommand()
                .protocolIes();
        assertTrue(ies.next());
        assertEquals(
                List.of(999, false, Criticality.NOTIFY, "aa"),
                List.of(
                        ies.id(),
                        ies.isKnown(),
                        ies.criticality(),
                        ies.contents().toString()));
        assertTrue(ies.next() && ies.isKnown() && ies.id() == IeId.CAUSE);
        assertFalse(ies.next());
    }

    @ParameterizedTest
    @CsvSource({
        "000100090000010004400203, 'bit 32: RANAP-PDU.value: the encoding ends too soon'",
        "0001c009000001000440020340, 'bit 16: RANAP-PDU.criticality: value 3 is outside 0..2'",
        "00010009000001000440027000, 'bit 89: Cause: value 7 is outside 0..5'",
        "0001000900000100044002034000, 'bit 104: RANAP-PDU: octets are left over after the value'"
    })
    void givesThePlaceAndCauseOfABadPdu(String hex, String message) {
        assertEquals(
                message,
                assertThrows(CodecException.class, () -> Pdus.decode(hex)).getMessage());
    }

    @Test
    void aFailedWrapHidesThePduBeforeIt() {
        RanapPduDecoder decoder = Pdus.decode(RELEASE);
        assertThrows(CodecException.class, () -> decoder.wrap(Pdus.buffer("00"), 0, 1));
        assertEquals(MessageType.UNKNOWN, decoder.messageType());
        assertThrows(CodecException.class, decoder::iuReleaseCommand);
    }

    @Test
    void aTypeCanTravelOnItsOwn() {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[16]);
        TargetRncToSourceRncTransparentContainerEncoder encoder = new TargetRncToSourceRncTransparentContainerEncoder();
        int length = encoder.wrap(buffer, 0, 16)
                .rrcContainer(Pdus.buffer("c0de"), 0, 2)
                .dRnti(5)
                .finish();

        assertEquals("4002c0de0005", HexFormat.of().formatHex(buffer.byteArray(), 0, length));
        assertEquals(
                5,
                new TargetRncToSourceRncTransparentContainerDecoder()
                        .wrap(buffer, 0, length)
                        .dRnti());
    }

    @ParameterizedTest
    @CsvSource({
        "0001000e00000203e78001aa000440020340, NOT_UNDERSTOOD, 999, NOTIFY",
        "00010003000000, MISSING, 4, IGNORE",
        "0001000f000002000440020340000400020340, OUT_OF_ORDER, 4, REJECT",
        "0001000a00000100044003850100, NOT_UNDERSTOOD, 4, IGNORE"
    })
    void notesAbstractSyntaxErrors(String hex, IeErrors.Kind kind, int id, Criticality criticality) {
        IeErrors errors = Pdus.decode(hex).ieErrors();
        assertEquals(
                List.of(1, kind, id, criticality),
                List.of(errors.count(), errors.kind(0), errors.id(0), errors.criticality(0)));
        assertEquals(0, Pdus.decode(Pdus.VOICE).ieErrors().count());
    }

    @Test
    void listsTheIesOfAMessage() {
        assertEquals(
                List.of(
                        new IeSpec(IeId.RAB_CONTEXT_LIST, Criticality.IGNORE, true, false),
                        new IeSpec(103, Criticality.IGNORE, false, true)),
                MessageType.FORWARD_SRNS_CONTEXT.ies());
    }
}
