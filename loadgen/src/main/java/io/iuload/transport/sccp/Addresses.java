package io.iuload.transport.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.profile.Network;
import io.iuload.profile.PointCodeFormat;
import io.iuload.wire.SccpAddress;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * The layouts of a called or calling party address (Q.713, 3.4). China's differs from ITU's only in the length of the
 * point code. ANSI's, which the indicator's top bit marks, has the subsystem first, and other kinds of global title.
 */
final class Addresses {

    static final int RANAP_SSN = SccpAddress.RANAP_SSN;
    static final int MANAGEMENT_SSN = SccpAddress.MANAGEMENT_SSN;

    /** Route on the subsystem number, with it and a point code present. */
    private static final int BY_SUBSYSTEM = 0x43;

    private static final int ANSI = 0x80;
    /** Route on a global title that has a translation type, a numbering plan and a nature of address. */
    private static final int BY_TITLE = 0x12;
    /** The same without a nature of address, which ANSI does not have. */
    private static final int BY_ANSI_TITLE = ANSI | 0x05;

    private static final int E164_ODD = 0x11;
    private static final int INTERNATIONAL = 4;

    private Addresses() {}

    /** Writes an address with its length, and returns where it ends. Management always goes by point code. */
    static int write(PointCodeFormat format, Network.Signalling node, int subsystem, MutableDirectBuffer out, int at) {
        if (!node.globalTitle().isEmpty() && subsystem != MANAGEMENT_SSN) {
            return writeTitle(format == PointCodeFormat.ANSI, node.globalTitle(), subsystem, out, at);
        }
        long pointCode = node.pointCode();
        int length = 2 + format.octets();
        long address = format == PointCodeFormat.ANSI
                ? ANSI | BY_SUBSYSTEM | subsystem << 8 | pointCode << 16
                : BY_SUBSYSTEM | pointCode << 8 | (long) subsystem << (8 * length - 8);
        out.putLong(at, length | address << 8, LITTLE_ENDIAN);
        return at + 1 + length;
    }

    private static int writeTitle(boolean ansi, String digits, int subsystem, MutableDirectBuffer out, int start) {
        long scheme = E164_ODD + 1L - digits.length() % 2;
        out.putLong(
                start + 1,
                (ansi ? BY_ANSI_TITLE : BY_TITLE) | subsystem << 8 | scheme << 24 | (long) INTERNATIONAL << 32,
                LITTLE_ENDIAN);
        int at = start + (ansi ? 5 : 6);
        for (int i = 0; i < digits.length(); i += 2) {
            out.putByte(at++, (byte)
                    ((digits.charAt(i) & 0xF) | (i + 1 < digits.length() ? digits.charAt(i + 1) << 4 : 0)));
        }
        out.putByte(start, (byte) (at - start - 1));
        return at;
    }

    /** Takes the index of an address's length. Returns 0 if it names no subsystem. */
    static int subsystem(PointCodeFormat format, DirectBuffer buffer, int at) {
        SccpAddress.Layout layout = format == PointCodeFormat.ANSI
                ? SccpAddress.Layout.ANSI
                : format == PointCodeFormat.CHINA ? SccpAddress.Layout.CHINA : SccpAddress.Layout.ITU;
        return SccpAddress.subsystem(layout, buffer, at);
    }
}
