package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.ranap.CodecException.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.agrona.concurrent.UnsafeBuffer;

class CodecPropertiesTest {
    private static final RanapPduDecoder DECODER = new RanapPduDecoder();
    private static final RanapPduEncoder ENCODER = new RanapPduEncoder();
    private static final UnsafeBuffer OUT = new UnsafeBuffer(new byte[1 << 18]);

    @Property(seed = "1", tries = 3000)
    void aTruncatedPduIsRefusedWithinItsSlice(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] pdu = Pdus.MESSAGES.get(random.nextInt(Pdus.MESSAGES.size()));
        int length = random.nextInt(pdu.length);

        // The rest of the PDU lies behind the slice, so a decoder that read on would succeed.
        CodecException error = assertThrows(CodecException.class, () -> DECODER.wrap(new UnsafeBuffer(pdu), 0, length));
        assertEquals(Reason.TRUNCATED, error.reason());
        assertTrue(error.bitOffset() >= 0 && error.bitOffset() <= 8 * length);
    }

    @Property(seed = "2", tries = 20000)
    void aCorruptPduIsRefusedWithItsPlaceOrElseHasAValueThatEncodes(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] pdu = Pdus.MESSAGES.get(random.nextInt(Pdus.MESSAGES.size())).clone();
        for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
            pdu[random.nextInt(pdu.length)] ^= (byte) (1 << random.nextInt(8));
        }
        String value;
        try {
            value = decodeAmid((byte) 0, pdu);
        } catch (CodecException e) {
            String message = e.getMessage();
            assertTrue(e.bitOffset() >= 0 && e.bitOffset() <= 8 * pdu.length, message);
            assertEquals(
                    message,
                    assertThrows(CodecException.class, () -> decodeAmid((byte) -1, pdu))
                            .getMessage());
            return;
        }
        assertEquals(value, decodeAmid((byte) -1, pdu));
        ENCODER.wrap(OUT, 0, OUT.capacity()).fromJer(Pdus.json(value));
        assertEquals(value, DECODER.wrap(OUT, 0, ENCODER.finish()).toString());
    }

    @Property(seed = "3")
    void aNumberIsEitherKeptOrRefusedByName(@ForAll @IntRange(min = -9000, max = 9000) int id) {
        GlobalRncIdEncoder rnc =
                ENCODER.wrap(OUT, 0, 64).overload().protocolIes().globalRncId().plmnIdentity(1);
        if (id < 0 || id > 4095) {
            assertEquals(
                    "GlobalRNC-ID.rNC-ID: value " + id + " is outside 0..4095",
                    assertThrows(CodecException.class, () -> rnc.rncId(id)).getMessage());
        } else {
            rnc.rncId(id);
            assertEquals(
                    id,
                    DECODER.wrap(OUT, 0, ENCODER.finish())
                            .overload()
                            .protocolIes()
                            .globalRncId()
                            .rncId());
        }
    }

    @Property(seed = "4", tries = 100)
    void aSizeIsEitherKeptOrRefusedByName(@ForAll @IntRange(min = 0, max = 20) int size) {
        PermanentNasUeIdEncoder id =
                ENCODER.wrap(OUT, 0, 64).commonId().protocolIes().permanentNasUeId();
        UnsafeBuffer imsi = new UnsafeBuffer(new byte[size]);
        if (size < 3 || size > 8) {
            assertEquals(
                    "PermanentNAS-UE-ID.iMSI: size " + size + " is outside 3..8",
                    assertThrows(CodecException.class, () -> id.imsi(imsi, 0, size))
                            .getMessage());
        } else {
            id.imsi(imsi, 0, size);
            assertEquals(
                    size,
                    DECODER.wrap(OUT, 0, ENCODER.finish())
                            .commonId()
                            .protocolIes()
                            .permanentNasUeId()
                            .imsi()
                            .length());
        }
    }

    @Property(seed = "5", tries = 60)
    void aStringOfAnyLengthSurvivesFragmentation(
            @ForAll @IntRange(max = 5) int fragments, @ForAll @IntRange(min = -20, max = 20) int rest) {
        byte[] nas = new byte[Math.abs(16384 * fragments + rest)];
        new Random(nas.length).nextBytes(nas);
        ENCODER.wrap(OUT, 0, OUT.capacity())
                .directTransfer()
                .protocolIes()
                .nasPdu(new UnsafeBuffer(nas), 0, nas.length);
        StringView read = DECODER.wrap(OUT, 0, ENCODER.finish())
                .directTransfer()
                .protocolIes()
                .nasPdu();
        assertEquals(HexFormat.of().formatHex(nas), read.toString());
    }

    @Property(seed = "6", tries = 100)
    void aPatchedTemplateEqualsAFreshEncoding(
            @ForAll @IntRange(min = 1, max = 256) int rabs,
            @ForAll @IntRange(max = 255) int id,
            @ForAll @IntRange(min = 1, max = 64) int cause) {
        List<Template.Field> fields = new ArrayList<>();
        RabReleaseListEncoder list =
                EncodingTest.releases(ENCODER.wrap(OUT, 0, 9000)).count(rabs);
        for (int i = 0; i < rabs; i++) {
            RabReleaseItemEncoder item = list.add().rabReleaseItem();
            fields.add(item.patchNext());
            CauseEncoder choice = item.rabId(255).cause();
            fields.add(choice.patchNext());
            choice.radioNetwork(64);
        }
        int length = ENCODER.finishTemplate().copyTo(OUT, 7);
        for (int i = 0; i < rabs; i++) {
            fields.get(2 * i).put(OUT, 7, id);
            fields.get(2 * i + 1).put(OUT, 7, cause);
        }
        String patched = HexFormat.of().formatHex(OUT.byteArray(), 7, 7 + length);

        EncodingTest.releases(ENCODER.wrap(OUT, 0, 9000)).count(rabs);
        for (int i = 0; i < rabs; i++) {
            list.add().rabReleaseItem().rabId(id).cause().radioNetwork(cause);
        }
        assertEquals(HexFormat.of().formatHex(OUT.byteArray(), 0, ENCODER.finish()), patched);
        assertThrows(CodecException.class, () -> fields.get(1).put(OUT, 7, 65));
    }

    /** A decoder that read outside its slice would give different results amid different octets. */
    private static String decodeAmid(byte filler, byte[] pdu) {
        byte[] octets = new byte[pdu.length + 32];
        Arrays.fill(octets, filler);
        System.arraycopy(pdu, 0, octets, 16, pdu.length);
        return DECODER.wrap(new UnsafeBuffer(octets), 16, pdu.length).toString();
    }
}
