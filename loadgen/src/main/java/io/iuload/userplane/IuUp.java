package io.iuload.userplane;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The control procedures of Iu UP (TS 25.415, 6.5) in RTP, for an end that keeps no state and sends no media. They use
 * PDUs of type 14:
 *
 * <pre>
 * | 14, ack or nack, frame number | mode version - 1, procedure | header CRC (6 bits), payload CRC (10) | payload |
 * </pre>
 */
public final class IuUp {
    private static final int HEADER = 4;
    private static final int CONTROL = 0xE0;
    private static final int KIND = 0x0C;
    private static final int REQUEST = 0x00;
    private static final int ACK = 0x04;
    private static final int NACK = 0x08;

    private static final int INITIALISATION = 0;
    private static final int RATE_CONTROL = 1;
    private static final int TIME_ALIGNMENT = 2;
    private static final int ERROR_EVENT = 3;

    private static final int PAYLOAD_CRC_ERROR = 1;
    private static final int UNKNOWN_PROCEDURE = 5;
    private static final int FRAME_TOO_SHORT = 8;
    private static final int UNEXPECTED_VALUE = 20;
    private static final int TIME_ALIGNMENT_NOT_SUPPORTED = 47;
    private static final int VERSION_NOT_SUPPORTED = 49;

    /** Versions 1 and 2 are all that the standard has. */
    private static final int HIGHEST_VERSION = 2;

    private static final int HEADER_POLYNOMIAL = 0x2F;
    private static final int PAYLOAD_POLYNOMIAL = 0x233;

    /**
     * This payload offers AMR 12.2: three subflows in the combinations for speech, SID and no data, mode versions 1 and
     * 2, and PDU type 0.
     */
    private static final byte[] AMR_INITIALISATION =
            HexFormat.of().parseHex("06" + "0051673c" + "01270000" + "82000000" + "0003" + "00");

    private IuUp() {}

    /** Replaces the contents of the packet with an Initialisation. */
    public static ByteBuffer initialisation(ByteBuffer packet, int source) {
        return Rtp.begin(packet, source)
                .put(frame(REQUEST, 1, INITIALISATION, AMR_INITIALISATION))
                .flip();
    }

    /** Turns a request into its answer, in place. Returns false for a packet that gets none. */
    public static boolean answer(ByteBuffer packet) {
        byte[] request = Rtp.payload(packet);
        byte[] answer = isControl(request, REQUEST) ? answerTo(request) : null;
        if (answer != null) {
            Rtp.beginAnswer(packet).put(answer).flip();
        }
        return answer != null;
    }

    /** Returns whether the packet is the positive acknowledge of an Initialisation. */
    public static boolean isAcknowledge(ByteBuffer packet) {
        byte[] frame = Rtp.payload(packet);
        return isControl(frame, ACK) && procedure(frame) == INITIALISATION;
    }

    /** Nothing in a header whose CRC is wrong can be trusted, so such a frame is not answered. */
    private static boolean isControl(byte[] frame, int kind) {
        return frame.length >= HEADER
                && (frame[0] & (0xF0 | KIND)) == (CONTROL | kind)
                && (frame[2] & 0xFF) >>> 2 == crc(frame, 0, 2, 6, HEADER_POLYNOMIAL);
    }

    private static byte @Nullable [] answerTo(byte[] request) {
        int procedure = procedure(request);
        if (procedure == ERROR_EVENT) {
            return null;
        }
        if (procedure > ERROR_EVENT) {
            // Wireshark calls an Error Event without a spare octet malformed.
            return frame(REQUEST, answeringVersion(request), ERROR_EVENT, new byte[] {UNKNOWN_PROCEDURE, 0});
        }
        int payloadCrc = (request[2] & 3) << 8 | (request[3] & 0xFF);
        if (payloadCrc != crc(request, HEADER, request.length, 10, PAYLOAD_POLYNOMIAL)) {
            return refusal(request, PAYLOAD_CRC_ERROR);
        }
        if (version(request) > HIGHEST_VERSION) {
            return refusal(request, VERSION_NOT_SUPPORTED);
        }
        if (request.length == HEADER) {
            return refusal(request, FRAME_TOO_SHORT);
        }
        return switch (procedure) {
            case RATE_CONTROL -> answerRateControl(request);
            // We send no frames whose timing could be moved, and this cause makes the RNC stop asking.
            case TIME_ALIGNMENT -> refusal(request, TIME_ALIGNMENT_NOT_SUPPORTED);
            default -> answerInitialisation(request);
        };
    }

    /** Each frame of a chain has the whole layout, and is acknowledged by itself. Spare octets may follow. */
    private static byte[] answerInitialisation(byte[] request) {
        int subflows = request[HEADER] >>> 1 & 7;
        int at = HEADER + 1;
        int combinations = 0;
        for (boolean last = false; !last && at < request.length; combinations++) {
            last = (request[at] & 0x80) != 0;
            int octetsForEachSize = (request[at] & 0x40) == 0 ? 1 : 2;
            at += 1 + subflows * octetsForEachSize;
        }
        boolean hasIntervals = (request[HEADER] & 0x10) != 0;
        at += hasIntervals ? (combinations + 1) / 2 : 0;
        if (at + 3 > request.length) {
            return refusal(request, FRAME_TOO_SHORT);
        }
        int dataPduType = (request[at + 2] & 0xFF) >>> 4;
        if (subflows == 0 || dataPduType > 1) {
            return refusal(request, UNEXPECTED_VALUE);
        }
        // The RNC offers only versions that RANAP allowed. Any of them will do, as we have no media.
        int versions = request[at + 1] & ((1 << HIGHEST_VERSION) - 1);
        if (versions == 0) {
            return frame(NACK | frameNumber(request), HIGHEST_VERSION, INITIALISATION, cause(VERSION_NOT_SUPPORTED));
        }
        return frame(
                ACK | frameNumber(request), Integer.numberOfTrailingZeros(versions) + 1, INITIALISATION, new byte[0]);
    }

    /** The acknowledge has an indicator for each combination too, by which we bar none. */
    private static byte[] answerRateControl(byte[] request) {
        int indicators = request[HEADER] & 0x3F;
        byte[] payload = new byte[1 + (indicators + 7) / 8];
        if (HEADER + payload.length > request.length) {
            return refusal(request, FRAME_TOO_SHORT);
        }
        payload[0] = (byte) indicators;
        return frame(ACK | frameNumber(request), version(request), RATE_CONTROL, payload);
    }

    private static byte[] refusal(byte[] request, int cause) {
        return frame(NACK | frameNumber(request), answeringVersion(request), procedure(request), cause(cause));
    }

    private static byte[] cause(int cause) {
        return new byte[] {(byte) (cause << 2)};
    }

    private static int frameNumber(byte[] frame) {
        return frame[0] & 3;
    }

    private static int version(byte[] frame) {
        return ((frame[1] & 0xFF) >>> 4) + 1;
    }

    private static int answeringVersion(byte[] request) {
        return Math.min(version(request), HIGHEST_VERSION);
    }

    private static int procedure(byte[] frame) {
        return frame[1] & 0x0F;
    }

    /** Only a request has a payload CRC. In an answer those bits are spare. */
    private static byte[] frame(int kindAndNumber, int version, int procedure, byte[] payload) {
        byte[] header = {(byte) (CONTROL | kindAndNumber), (byte) ((version - 1) << 4 | procedure)};
        int payloadCrc =
                (kindAndNumber & KIND) == REQUEST ? crc(payload, 0, payload.length, 10, PAYLOAD_POLYNOMIAL) : 0;
        return ByteBuffer.allocate(HEADER + payload.length)
                .put(header)
                .putShort((short) (crc(header, 0, 2, 6, HEADER_POLYNOMIAL) << 10 | payloadCrc))
                .put(payload)
                .array();
    }

    private static int crc(byte[] octets, int from, int to, int width, int polynomial) {
        int crc = 0;
        for (int bit = 8 * from; bit < 8 * to; bit++) {
            int feedback = (crc >>> (width - 1) ^ octets[bit / 8] >>> (7 - bit % 8)) & 1;
            crc = (crc << 1 ^ (feedback == 0 ? 0 : polynomial)) & ((1 << width) - 1);
        }
        return crc;
    }
}
