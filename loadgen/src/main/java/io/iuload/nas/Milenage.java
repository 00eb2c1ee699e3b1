package io.iuload.nas;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The functions f1 to f5* of TS 35.206, on the JDK's AES. Values of 64 bits or fewer are longs; the others are in
 * buffers of 16 octets. It does not allocate, and is not thread-safe.
 */
public final class Milenage {
    public static final int BLOCK_OCTETS = 16;

    /** A subscriber's K and OPc. K is made ready for AES once, because that allocates. It is not thread-safe. */
    public static final class Key {
        private final Cipher aes;
        private final long opcHigh;
        private final long opcLow;

        /** The operator's variant is either OPc, or the OP that it comes from. */
        public Key(byte[] k, byte[] variant, boolean isOp) {
            ByteBuffer given = ByteBuffer.wrap(variant);
            try {
                aes = Cipher.getInstance("AES/ECB/NoPadding");
                aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(k, "AES"));
                ByteBuffer mask = ByteBuffer.wrap(isOp ? aes.doFinal(variant) : new byte[BLOCK_OCTETS]);
                opcHigh = given.getLong() ^ mask.getLong();
                opcLow = given.getLong() ^ mask.getLong();
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("the JDK has no AES", e);
            }
        }
    }

    private final byte[] plainOctets = new byte[BLOCK_OCTETS];
    private final byte[] cipheredOctets = new byte[BLOCK_OCTETS];
    private final UnsafeBuffer plain = new UnsafeBuffer(plainOctets);
    private final UnsafeBuffer ciphered = new UnsafeBuffer(cipheredOctets);
    private @Nullable Key key;

    /** These two are TEMP of the standard. The two after them are the latest block that AES put out. */
    private long tempHigh;

    private long tempLow;
    private long high;
    private long low;

    /** The functions are of this key and RAND from here on. */
    public void begin(Key subscriber, DirectBuffer rand) {
        key = subscriber;
        encrypt(
                rand.getLong(0, BIG_ENDIAN) ^ subscriber.opcHigh,
                rand.getLong(Long.BYTES, BIG_ENDIAN) ^ subscriber.opcLow);
        tempHigh = high;
        tempLow = low;
    }

    /** Returns MAC-A. */
    public long f1(long sqn, int amf) {
        out1(sqn, amf);
        return high;
    }

    /** Returns MAC-S. */
    public long f1Star(long sqn, int amf) {
        out1(sqn, amf);
        return low;
    }

    /** Returns RES. */
    public long f2() {
        out(0, 1);
        return low;
    }

    /** Writes CK. */
    public void f3(MutableDirectBuffer into) {
        out(32, 2);
        copy(into);
    }

    /** Writes IK. */
    public void f4(MutableDirectBuffer into) {
        out(64, 4);
        copy(into);
    }

    /** Returns AK. */
    public long f5() {
        out(0, 1);
        return high >>> 16;
    }

    /** Returns the AK of a resynchronisation. */
    public long f5Star() {
        out(96, 8);
        return high >>> 16;
    }

    /** Both halves of IN1 are the same, and rotating by 64 bits swaps those of OPc. */
    private void out1(long sqn, int amf) {
        Key own = requireNonNull(key);
        long half = sqn << 16 | amf;
        finish(tempHigh ^ half ^ own.opcLow, tempLow ^ half ^ own.opcHigh);
    }

    private void out(int rotation, int constant) {
        Key own = requireNonNull(key);
        long first = rotation < 64 ? tempHigh ^ own.opcHigh : tempLow ^ own.opcLow;
        long second = rotation < 64 ? tempLow ^ own.opcLow : tempHigh ^ own.opcHigh;
        if (rotation % 64 == 0) {
            finish(first, second ^ constant);
        } else {
            finish(first << 32 | second >>> 32, (second << 32 | first >>> 32) ^ constant);
        }
    }

    private void finish(long inHigh, long inLow) {
        encrypt(inHigh, inLow);
        high ^= requireNonNull(key).opcHigh;
        low ^= key.opcLow;
    }

    private void encrypt(long inHigh, long inLow) {
        plain.putLong(0, inHigh, BIG_ENDIAN);
        plain.putLong(Long.BYTES, inLow, BIG_ENDIAN);
        try {
            requireNonNull(key).aes.update(plainOctets, 0, BLOCK_OCTETS, cipheredOctets, 0);
        } catch (ShortBufferException e) {
            throw new IllegalStateException(e);
        }
        high = ciphered.getLong(0, BIG_ENDIAN);
        low = ciphered.getLong(Long.BYTES, BIG_ENDIAN);
    }

    private void copy(MutableDirectBuffer into) {
        into.putLong(0, high, BIG_ENDIAN);
        into.putLong(Long.BYTES, low, BIG_ENDIAN);
    }
}
