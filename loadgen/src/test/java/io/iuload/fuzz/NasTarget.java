package io.iuload.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.nas.Aka;
import io.iuload.nas.Imsi;
import io.iuload.nas.InitialNasRequest;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** A NAS message, and every field of it. What is read may not depend on the octets around the message. */
final class NasTarget implements Target {
    private static final int MARGIN = 300;

    private final NasReader reader = new NasReader();
    private final Aka aka = new Aka();

    @Override
    public boolean read(byte[] input) {
        List<Object> alone = fields(input, 0, input.length);
        byte[] surrounded = new byte[input.length + 2 * MARGIN];
        Arrays.fill(surrounded, (byte) 0xA5);
        System.arraycopy(input, 0, surrounded, MARGIN, input.length);
        assertEquals(alone, fields(surrounded, MARGIN, input.length));
        return alone.size() > 2;
    }

    private List<Object> fields(byte[] octets, int offset, int length) {
        NasType type = reader.wrap(new UnsafeBuffer(octets), offset, length);
        if (type == NasType.MALFORMED || type == NasType.UNKNOWN) {
            return List.of(type, reader.sequenceNumber());
        }
        assertTrue(reader.cause() < NasCauses.FIRST + NasCauses.NAMES.size());
        assertTrue(Imsi.digits(reader.imsi()) <= 15 && Imsi.number(reader.imsi()) >= 0);
        return List.of(
                type,
                InitialNasRequest.of(reader, type.domain()),
                List.of(reader.sequenceNumber(), reader.transaction(), reader.keySequence(), reader.reference()),
                List.of(reader.identity(), reader.identityWanted(), reader.imsi(), reader.tmsi()),
                List.of(reader.serviceType(), reader.nsapi(), reader.cause()),
                List.of(reader.isSwitchingOff(), reader.hasFollowOn(), reader.hasSignal(), reader.wantsImeisv()),
                List.of(reader.hasRand(), reader.challenge(aka), reader.resynchronisation(aka)),
                reader.hasResponse(0x0102030405060708L));
    }

    @Override
    public List<byte[]> seeds() {
        String block = "00".repeat(16);
        return Stream.of(
                        "05887a00f110fffe57080910100000000010",
                        "080c2305f4c0000102",
                        "051200" + block + "2010" + block,
                        "0812000021" + block + "812810" + block,
                        "0514 01020304 210405060708",
                        "051c15 220e" + "00".repeat(14),
                        "0801 02e5e0 71 0000 05f4c0000001 00f110fffeff 00 19010203",
                        "8325 02e090",
                        "0305 3401",
                        "0a41 05 00 03000000 020121")
                .map(Inputs::hex)
                .toList();
    }
}
