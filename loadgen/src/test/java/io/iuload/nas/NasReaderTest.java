package io.iuload.nas;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NasReaderTest {
    private final NasReader reader = new NasReader();

    private NasType read(String hex) {
        byte[] octets = HexFormat.of().parseHex(hex);
        return reader.wrap(new UnsafeBuffer(octets), 0, octets.length);
    }

    @Test
    void findsTheIdentityAndTheSequenceNumber() {
        assertEquals(NasType.LOCATION_UPDATING_REQUEST, read("05887a00f110fffe57080910100000000010"));
        assertEquals(Imsi.pack(1_010_000_000_001L, 15), reader.imsi());
        assertEquals(
                List.of(2, NasReader.NO_KEY, true),
                List.of(reader.sequenceNumber(), reader.keySequence(), reader.hasFollowOn()));

        assertEquals(NasType.SERVICE_REQUEST, read("080c2305f4c0000102"));
        assertEquals(
                List.of(0xC0000102L, NasReader.ABSENT, true),
                List.of(reader.tmsi(), reader.sequenceNumber(), reader.answersPaging()));
    }

    @ParameterizedTest
    @CsvSource({
        "05,MALFORMED",
        "0508700000,MALFORMED",
        "051909,MALFORMED",
        "1508,UNKNOWN",
        "0901,UNKNOWN",
        "7305,UNKNOWN"
    })
    void tellsWhatIsCutShortFromWhatIsForeign(String hex, NasType expected) {
        assertEquals(expected, read(hex));
    }

    /** The buffer ends with the message, and throws at any access beyond it. */
    @Test
    void neverReadsPastAMessage() {
        Random random = new Random(1);
        Aka aka = new Aka();
        Set<NasType> seen = EnumSet.noneOf(NasType.class);
        for (int i = 0; i < 200_000; i++) {
            NasType type = NasType.values()[random.nextInt(NasType.COUNT)];
            byte[] octets = new byte[2 + random.nextInt(40)];
            for (int at = 2; at < octets.length; at++) {
                octets[at] = (byte) random.nextInt(random.nextBoolean() ? 9 : 0x34);
            }
            octets[0] = (byte) type.protocol;
            octets[1] = (byte) type.code;
            seen.add(reader.wrap(new UnsafeBuffer(octets), 0, octets.length));
            if (reader.type() == type && type.protocol != 0) {
                assertTrue(reader.imsi() == Imsi.NONE || reader.tmsi() == Identity.NO_TMSI);
                assertTrue(reader.cause() < NasCauses.FIRST + NasCauses.NAMES.size()
                        && reader.keySequence() <= NasReader.NO_KEY);
                assertFalse(reader.hasResponse(-1));
                reader.challenge(aka);
                reader.resynchronisation(aka);
            }
        }
        assertEquals(EnumSet.allOf(NasType.class), seen);
    }
}
