package io.iuload.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.userplane.GtpU;
import io.iuload.userplane.IuUp;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** A datagram, as Iu UP in RTP and as GTP-U. An answer is sound, is hardly longer, and gets no answer itself. */
final class UserPlaneTarget implements Target {
    private final ByteBuffer packet = ByteBuffer.allocate(2048);

    @Override
    public boolean read(byte[] input) {
        return answers(input, IuUp::answer, IuUp::isAcknowledge, UserPlaneTarget::isControlFrame)
                | answers(input, GtpU::answer, GtpU::isEchoResponse, GtpU::isEchoResponse);
    }

    /** Of PDU type 14, after an RTP header of twelve octets. */
    private static boolean isControlFrame(ByteBuffer packet) {
        return packet.limit() >= 16 && (packet.get(12) & 0xF0) == 0xE0;
    }

    private boolean answers(
            byte[] input, Predicate<ByteBuffer> answer, Predicate<ByteBuffer> isAnswer, Predicate<ByteBuffer> isSound) {
        packet.clear().put(input, 0, Math.min(input.length, packet.capacity())).flip();
        boolean wasAnswer = isAnswer.test(packet);
        if (!answer.test(packet)) {
            return false;
        }
        assertTrue(!wasAnswer && isSound.test(packet) && packet.remaining() <= input.length + 2);
        assertFalse(answer.test(packet));
        return true;
    }

    @Override
    public List<byte[]> seeds() {
        return List.of(octets(IuUp.initialisation(packet, 7)), octets(GtpU.echoRequest(packet, 7)));
    }

    private static byte[] octets(ByteBuffer written) {
        return Arrays.copyOf(written.array(), written.limit());
    }
}
