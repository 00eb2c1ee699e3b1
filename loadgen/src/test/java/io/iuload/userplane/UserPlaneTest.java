package io.iuload.userplane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checksums of the Iu UP frames here were computed by libosmocore, and tshark reads the frames as they are named. */
class UserPlaneTest {
    private static final String RTP = "806000000000000000000001";
    private static final String ANSWERING_RTP = "8060000000000000fffffffe";
    private static final String INITIALISATION = "e000de7d060051673c0127000082000000000300";
    private static final String ACKNOWLEDGE = "e4002400";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            versions 1 and 2          | e000de7d060051673c0127000082000000000300         | e4002400
            version 2 alone           | e1003d6d060051673c0127000082000000000200         | e5101400
            a spare octet             | e000dcde060051673c012700008200000000010000       | e4002400
            spare octets that are set | e000dcfb060051673c0127000082000000000210ffffff   | e410f400
            timing intervals          | e200a09a160051673c01270000820000001710000200     | e6108800
            sizes of two octets       | e000dcab024002808100000200                       | e410f400
            a frame of a chain        | e3004098078051673c000100                         | e700b800
            no version that exists    | e000deab060051673c0127000082000000010000         | e8104000c4
            a header of version 3     | e020c158060051673c0127000082000000000400         | e8104000c4
            a bad payload CRC         | e000de7d060051673c0127000082000100000300         | e800900004
            no last combination       | e000dead060051673c                               | e800900020
            no versions               | e1003c1c060051673c0127000082000000               | e900700020
            no payload                | e000dc00                                         | e800900020
            no subflows               | e000dd6d0080000100                               | e800900050
            data PDUs of type 2       | e000de0c060051673c0127000082000000000120         | e800900050
            Rate Control              | e111515d0ac000                                   | e511a8000a0000
            a short Rate Control      | e11151130ac0                                     | e9111c0020
            Time Alignment            | e212b7360500                                     | ea12f800bc
            an unknown procedure      | e017400000                                       | e01377360500
            """)
    void aRequestGetsItsAnswer(String what, String request, String answer) {
        ByteBuffer packet = packet(RTP + request);

        assertTrue(IuUp.answer(packet), what);
        assertEquals(ANSWERING_RTP + answer, hex(packet), what);
    }

    /** With a contributing source, with an extension, and with padding. */
    @ParameterizedTest
    @CsvSource({"81, 00000007, ''", "90, bede000101020304, ''", "a0, '', 00000004"})
    void theFrameIsFoundInAnyRtpPacket(String flags, String before, String after) {
        ByteBuffer packet = packet(flags + RTP.substring(2) + before + INITIALISATION + after);

        assertTrue(IuUp.answer(packet));
        assertEquals(ANSWERING_RTP + ACKNOWLEDGE, hex(packet));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                RTP,
                RTP + "e000027d060051673c0127000082000000000300",
                RTP + ACKNOWLEDGE,
                RTP + "e800900004",
                RTP + "e003a63301",
                RTP + "01000000aa",
                "906000000000000000000001bede7fff",
                "a06000000000000000000001ff"
            })
    void mediaAnswersErrorEventsAndBadHeadersGetNoAnswer(String packet) {
        assertFalse(IuUp.answer(packet(packet)));
    }

    @Test
    void theRncInitialisesAndTakesOnlyAPositiveAcknowledgeOfThat() {
        assertEquals(RTP + INITIALISATION, hex(IuUp.initialisation(ByteBuffer.allocate(64), 1)));
        assertTrue(IuUp.isAcknowledge(packet(RTP + ACKNOWLEDGE)));
        assertFalse(IuUp.isAcknowledge(packet(RTP + "e800900004")));
        assertFalse(IuUp.isAcknowledge(packet(RTP + "e511a8000a0000")));
    }

    /** Bare, with a private extension, and with an extension header. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "3201000400000000abcd0000",
                "3201000a00000000abcd0000ff0003000101",
                "3601000800000000abcd004001086800"
            })
    void anEchoIsAnsweredWithItsSequenceNumber(String request) {
        ByteBuffer packet = packet(request);

        assertTrue(GtpU.answer(packet));
        assertEquals("3202000600000000abcd00000e00", hex(packet));
        assertFalse(GtpU.answer(packet));
    }

    private static ByteBuffer packet(String hex) {
        return ByteBuffer.allocate(128).put(HexFormat.of().parseHex(hex)).flip();
    }

    private static String hex(ByteBuffer packet) {
        return HexFormat.of().formatHex(packet.array(), 0, packet.limit());
    }
}
