package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.ranap.CodecException.Reason;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class EncodingTest {
    @Test
    void encodesFieldByField() {
        assertEquals(
                "00010009000001000440020340",
                Pdus.encode(pdu -> pdu.iuReleaseCommand().protocolIes().cause().radioNetwork(14)));
    }

    @Test
    void everyMessageSurvivesARoundTrip() {
        for (byte[] message : Pdus.MESSAGES) {
            String hex = HexFormat.of().formatHex(message);
            assertEquals(
                    hex,
                    Pdus.encode(pdu -> pdu.fromJer(Pdus.json(Pdus.decode(hex).toString()))));
        }
    }

    @Test
    void refusesAMissingIe() {
        assertRefused(
                "Iu-ReleaseCommand.protocolIEs.Cause: mandatory, but left out",
                pdu -> pdu.iuReleaseCommand().protocolIes());
    }

    @Test
    void refusesAMissingFieldOfANestedValue() {
        assertRefused(
                "RAB-ReleaseItem.cause: mandatory, but left out",
                pdu -> releases(pdu).count(1).add().rabReleaseItem().rabId(1));
    }

    @Test
    void refusesAListThatIsShortOfItsCount() {
        assertRefused(
                "an item of RAB-ReleaseList: mandatory, but left out",
                pdu -> release(releases(pdu).count(2)));
    }

    @Test
    void refusesAListThatExceedsItsCount() {
        assertRefused(
                "RAB-ReleaseList: size 2 is outside 1..1",
                pdu -> release(release(releases(pdu).count(1))));
    }

    @Test
    void refusesFieldsOutOfOrder() {
        assertRefused("Overload.protocolIEs.NumberOfSteps: encoded out of order", pdu -> {
            OverloadIesEncoder ies = pdu.overload().protocolIes();
            ies.globalRncId().plmnIdentity(1).rncId(1);
            ies.numberOfSteps(1);
        });
    }

    @Test
    void refusesTwoAlternatives() {
        assertRefused(
                "Cause.misc: encoded out of order",
                pdu -> pdu.iuReleaseCommand().protocolIes().cause().nas(83).misc(113));
    }

    @Test
    void acceptsNothingAfterAnErrorAndLeavesTheBufferAlone() {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[32]);
        RanapPduEncoder pdu = new RanapPduEncoder().wrap(buffer, 0, 32);
        CauseEncoder cause = pdu.iuReleaseCommand().protocolIes().cause();
        assertThrows(CodecException.class, () -> cause.nas(1));
        assertEquals(
                Reason.OUT_OF_ORDER,
                assertThrows(CodecException.class, pdu::finish).reason());
        assertArrayEquals(new byte[32], buffer.byteArray());
    }

    @Test
    void refusesABufferThatIsTooSmall() {
        RanapPduEncoder pdu = new RanapPduEncoder().wrap(new UnsafeBuffer(new byte[32]), 0, 12);
        pdu.iuReleaseCommand().protocolIes().cause().radioNetwork(14);
        assertEquals(
                Reason.BUFFER_TOO_SMALL,
                assertThrows(CodecException.class, pdu::finish).reason());
    }

    @Test
    void namesThePathOfAMistakeInJer() {
        Object tree = Pdus.json(Pdus.decode(Pdus.VOICE).toString().replace("\"conversational\"", "\"chatty\""));
        String message = assertThrows(IllegalArgumentException.class, () -> Pdus.encode(pdu -> pdu.fromJer(tree)))
                .getMessage();
        assertTrue(
                message.endsWith(
                        "rAB-Parameters.trafficClass: expected one of conversational, streaming, interactive, background"),
                message);
    }

    static RabReleaseListEncoder releases(RanapPduEncoder pdu) {
        return pdu.rabAssignmentRequest().protocolIes().rabReleaseList();
    }

    private static RabReleaseListEncoder release(RabReleaseListEncoder list) {
        list.add().rabReleaseItem().rabId(1).cause().nas(CauseNas.NORMAL_RELEASE);
        return list;
    }

    private static void assertRefused(String message, Consumer<RanapPduEncoder> calls) {
        assertEquals(
                message,
                assertThrows(CodecException.class, () -> Pdus.encode(calls)).getMessage());
    }
}
