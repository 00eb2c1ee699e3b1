package io.iuload.nas;

import io.iuload.profile.Domain;
import io.iuload.ranap.StringView;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Asks whatever plays the radio side to make the RNC start a procedure, which the core has no way to order. A cue is an
 * MM or GMM Information message with a network name such as {@code "iuload relocation 2"}, so a real RNC carries it
 * like any other and a real UE at worst displays it.
 */
public final class Cue {
    public static final int UE_NOT_INVOLVED = 1;
    public static final int CANCEL = 2;

    /** With this flag, the relocation goes to an RNC that is not on the link. */
    public static final int FOREIGN = 4;

    public static final int GSM = 8;

    static final int MM_INFORMATION = 0x32;
    static final int GMM_INFORMATION = 0x21;
    private static final int FULL_NAME = 0x43;
    private static final int UCS2 = 0x90;
    private static final int TEXT_OFFSET = 5;
    private static final int MAX_FLAG_DIGITS = 4;
    private static final byte[] PREFIX = "iuload ".getBytes(StandardCharsets.UTF_16BE);

    private final byte[] message;
    private final int flagsOffset;

    public Cue(Domain domain, String name, int flags) {
        byte[] text = ("iuload " + name + " " + Integer.toHexString(flags)).getBytes(StandardCharsets.UTF_16BE);
        boolean cs = domain == Domain.CS;
        message = ByteBuffer.allocate(TEXT_OFFSET + text.length)
                .put((byte) (cs ? Protocol.MM : Protocol.GMM))
                .put((byte) (cs ? MM_INFORMATION : GMM_INFORMATION))
                .put((byte) FULL_NAME)
                .put((byte) (1 + text.length))
                .put((byte) UCS2)
                .put(text)
                .array();
        flagsOffset = message.length - 2 * Integer.toHexString(flags).length();
    }

    public DirectBuffer toBuffer() {
        return new UnsafeBuffer(message);
    }

    /** Returns the flags if the message is a cue of this name, in either domain, and otherwise -1. */
    public int match(StringView nas) {
        int digits = nas.length() - flagsOffset;
        if (digits < 2 || digits > 2 * MAX_FLAG_DIGITS || digits % 2 != 0) {
            return -1;
        }
        for (int i = TEXT_OFFSET; i < flagsOffset; i++) {
            if (nas.buffer().getByte(nas.offset() + i) != message[i]) {
                return -1;
            }
        }
        int flags = 0;
        for (int at = flagsOffset + 1; at < nas.length(); at += 2) {
            flags = flags << 4 | Character.digit(nas.octet(at), 16);
        }
        return Math.max(flags, -1);
    }

    /** Returns whether the message is a cue of any name. */
    public static boolean isCue(StringView nas) {
        boolean same = nas.length() > TEXT_OFFSET + PREFIX.length;
        for (int i = 0; same && i < PREFIX.length; i++) {
            same = nas.octet(TEXT_OFFSET + i) == PREFIX[i];
        }
        return same;
    }
}
