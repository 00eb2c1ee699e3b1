package io.iuload.nas;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.profile.Domain;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds one NAS message at a time, in a buffer of its own. */
public class NasWriter {
    private static final int CAPACITY = 256;
    private static final int ODD = 8;
    private static final int IMEISV_DIGITS = 16;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[CAPACITY + Long.BYTES]);
    private int length;

    NasWriter() {}

    public final MutableDirectBuffer buffer() {
        return buffer;
    }

    public final int length() {
        return length;
    }

    /** Starts a message with its header, which is all that some messages have. */
    public final NasWriter bare(NasType type) {
        return bare(type, 0);
    }

    public final NasWriter bare(NasType type, int transaction) {
        length = 0;
        return octet(transaction << 4 | type.protocol).octet(type.code);
    }

    /** Writes a reject, a status, or another message of MM, GMM or SM that has only a cause. */
    public final NasWriter withCause(NasType type, int transaction, int cause) {
        bare(type, transaction).octet(NasCauses.value(cause));
        return type == NasType.ROUTING_AREA_UPDATE_REJECT ? octet(0) : this;
    }

    /** Appends a cause of call control with its length and the location where it arose. */
    final NasWriter callCause(int location, int cause) {
        return octet(2).octet(0xE0 | location).octet(0x80 | NasCauses.value(cause));
    }

    /** Gives an uplink message its send sequence number, if its protocol has one. Returns the next number. */
    public static int sequence(MutableDirectBuffer message, int number) {
        if (!Protocol.isSequenced(message.getByte(0) & 0xF)) {
            return number;
        }
        message.putByte(1, (byte) (number << 6 | (message.getByte(1) & 0x3F)));
        return (number + 1) & 3;
    }

    final NasWriter octet(int value) {
        buffer.putByte(length++, (byte) value);
        return this;
    }

    /** Appends the low octets of the value, the most significant first. */
    final NasWriter octets(int count, long value) {
        buffer.putLong(length, value << (Long.SIZE - 8 * count), BIG_ENDIAN);
        length += count;
        return this;
    }

    final NasWriter octets(DirectBuffer value) {
        buffer.putBytes(length, value, 0, value.capacity());
        length += value.capacity();
        return this;
    }

    final NasWriter withLength(DirectBuffer value) {
        return octet(value.capacity()).octets(value);
    }

    final NasWriter area(Area area, Domain domain) {
        octets(3, area.plmn()).octets(2, area.lac());
        return domain == Domain.PS ? octet(area.rac()) : this;
    }

    /** Appends a mobile identity with its length: the TMSI if there is one, and otherwise the IMSI. */
    final NasWriter identity(long imsi, long tmsi) {
        return tmsi == Identity.NO_TMSI
                ? identity(Identity.IMSI, imsi, Math.min(Imsi.digits(imsi), IMEISV_DIGITS - 1))
                : octet(5).octet(0xF0 | Identity.TMSI.ordinal()).octets(4, tmsi);
    }

    /** Appends an optional IE with the TMSI, if there is a TMSI. */
    final NasWriter optionalTmsi(int iei, long tmsi) {
        return tmsi == Identity.NO_TMSI ? this : octet(iei).identity(Imsi.NONE, tmsi);
    }

    /** Appends a mobile identity whose digits are packed as an {@link Imsi} is. */
    final NasWriter identity(Identity kind, long packed, int digits) {
        octet(digits / 2 + 1);
        buffer.putLong(length, packed << 4 | (digits % 2 == 1 ? ODD : 0) | kind.ordinal(), LITTLE_ENDIAN);
        length += Math.min(digits / 2 + 1, Long.BYTES);
        return digits == IMEISV_DIGITS ? octet(0xF0 | (int) (packed >>> 60)) : this;
    }

    /** Appends a party's number with its length. The digits are packed as an {@link Imsi} is. */
    final NasWriter partyNumber(long packed, boolean international) {
        int octets = (Imsi.digits(packed) + 1) / 2;
        octet(1 + octets).octet(international ? 0x91 : 0x81);
        buffer.putLong(length, packed, LITTLE_ENDIAN);
        length += octets;
        return this;
    }

    static DirectBuffer hex(String octets) {
        return new UnsafeBuffer(HexFormat.of().parseHex(octets));
    }
}
