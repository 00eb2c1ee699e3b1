package io.iuload.userplane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserPlaneTest {
    private static final String RTP = "806000000000000000000001";

    /** tshark reads both of these with correct checksums. */
    @Test
    void anInitialisationIsAcknowledged() {
        ByteBuffer packet = IuUp.initialisation(ByteBuffer.allocate(64), 1);
        assertEquals(RTP + "e000", hex(packet).substring(0, 28));
        assertTrue(IuUp.acknowledge(packet) && IuUp.isAcknowledge(packet));
        assertEquals("8060000000000000fffffffe" + "e4002400", hex(packet));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", RTP, RTP + "e0000000", RTP + "e4002400", RTP + "01000000aa"})
    void mediaAcknowledgesAndBadChecksumsGetNoAnswer(String packet) {
        assertFalse(IuUp.acknowledge(ByteBuffer.wrap(HexFormat.of().parseHex(packet))));
    }

    @Test
    void anEchoIsAnsweredWithItsSequenceNumber() {
        ByteBuffer packet = ByteBuffer.allocate(64)
                .put(HexFormat.of().parseHex("3201000400000000abcd0000"))
                .flip();
        assertTrue(GtpU.answer(packet));
        assertEquals("3202000600000000abcd00000e00", hex(packet));
        assertFalse(GtpU.answer(packet));
    }

    private static String hex(ByteBuffer packet) {
        return HexFormat.of().formatHex(packet.array(), 0, packet.limit());
    }
}
