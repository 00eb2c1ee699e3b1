package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.iuload.ranap.CodecException.Reason;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Tests the {@code wrap} methods that take an array. */
class ByteArrayTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String RELEASE = "00010009000001000440020340";

    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final RanapPduEncoder encoder = new RanapPduEncoder();

    @Test
    void decodesAWholeArrayOrAPartOfOne() {
        assertEquals(
                MessageType.RAB_ASSIGNMENT_REQUEST,
                decoder.wrap(HEX.parseHex(Pdus.VOICE)).messageType());
        decoder.wrap(HEX.parseHex("ffff" + RELEASE + "ff"), 2, 13);
        assertEquals(14, decoder.iuReleaseCommand().protocolIes().cause().radioNetwork());
    }

    @Test
    void encodesIntoTheArrayThatWasWrappedLast() {
        byte[] whole = new byte[13];
        byte[] part = new byte[16];
        assertEquals(13, release(encoder.wrap(whole)).finish());
        assertEquals(13, release(encoder.wrap(part, 2, 13)).finish());
        assertEquals(RELEASE, HEX.formatHex(whole));
        assertEquals("0000" + RELEASE + "00", HEX.formatHex(part));
    }

    @Test
    void aValueOnItsOwnTakesAnArrayToo() {
        byte[] octets = new byte[2];
        new CauseEncoder().wrap(octets).radioNetwork(14).finish();
        assertEquals("0340", HEX.formatHex(octets));
        assertEquals(14, new CauseDecoder().wrap(octets).radioNetwork());
    }

    @Test
    void neverGoesBeyondTheArray() {
        assertThrows(IndexOutOfBoundsException.class, () -> decoder.wrap(new byte[13], 1, 13));
        assertThrows(IndexOutOfBoundsException.class, () -> encoder.wrap(new byte[13], -1, 13));
        assertEquals(
                Reason.TRUNCATED,
                assertThrows(CodecException.class, () -> decoder.wrap(new byte[0]))
                        .reason());
        release(encoder.wrap(new byte[12]));
        assertEquals(
                Reason.BUFFER_TOO_SMALL,
                assertThrows(CodecException.class, encoder::finish).reason());
    }

    @Test
    void aNestedEncoderCannotRedirectItsPdu() {
        byte[] octets = new byte[13];
        CauseEncoder cause =
                encoder.wrap(octets).iuReleaseCommand().protocolIes().cause();
        assertThrows(IllegalStateException.class, () -> cause.wrap(new byte[13]));
        cause.radioNetwork(14);
        encoder.finish();
        assertEquals(RELEASE, HEX.formatHex(octets));
    }

    private static RanapPduEncoder release(RanapPduEncoder pdu) {
        pdu.iuReleaseCommand().protocolIes().cause().radioNetwork(14);
        return pdu;
    }
}
