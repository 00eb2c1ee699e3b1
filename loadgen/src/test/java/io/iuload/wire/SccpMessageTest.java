package io.iuload.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SccpMessageTest {
    /** Reads the message between other octets, which must not count as a part of it. */
    private static String dataOf(SccpMessage reader, String hex) {
        byte[] octets = HexFormat.of().parseHex("ffff" + hex.replace(" ", "") + "01".repeat(300));
        if (!reader.wrap(new UnsafeBuffer(octets), 2, octets.length - 302)) {
            return "malformed";
        }
        return HexFormat.of().formatHex(octets, reader.dataOffset(), reader.dataOffset() + reader.dataLength());
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "valid DT1, 06 010000 00 01 02abcd, abcd, abcd",
        "valid CR, 01 010000 02 02 04 02428e 0f02abcd 00, abcd, abcd",
        "valid LUDT, 13 00 0f 0700 0800 0900 0000 02428e 02428e 0200abcd, abcd, abcd",
        "data beyond the end, 06 010000 00 01 03abcd, malformed, malformed",
        "optional data beyond the end, 02 010000 020000 02 01 0f03abcd, malformed, malformed",
        "empty data, 06 010000 00 01 00, malformed, ''",
        "bad parameter after the data, 02 010000 020000 02 01 0f02abcd 0409, malformed, abcd",
        "empty calling address, 09 00 03 05 05 02428e 00 02abcd, malformed, abcd",
        "IT without its source, 10 010000, malformed, ''"
    })
    void onlyTheLenientReaderForgivesFaultsOutsideTheData(String name, String hex, String strict, String lenient) {
        assertEquals(strict, dataOf(new SccpMessage(), hex));
        assertEquals(lenient, dataOf(SccpMessage.lenient(), hex));
    }
}
