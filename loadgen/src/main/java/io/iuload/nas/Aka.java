package io.iuload.nas;

import static java.nio.ByteOrder.BIG_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * One run of UMTS authentication and key agreement (TS 33.102, 6.3), at either end. One instance is reused.
 *
 * <pre>
 * AUTN: | SQN xor AK | AMF | MAC-A |        AUTS: | SQN of the USIM xor AK* | MAC-S |
 * </pre>
 */
public final class Aka {
    /** This stands in place of a sequence number where the MAC is wrong. */
    public static final long FORGED = -1;

    private static final int SQN_OCTETS = 6;

    final UnsafeBuffer rand = new UnsafeBuffer(new byte[Milenage.BLOCK_OCTETS]);
    final UnsafeBuffer autn = new UnsafeBuffer(new byte[Milenage.BLOCK_OCTETS]);
    final UnsafeBuffer auts = new UnsafeBuffer(new byte[SQN_OCTETS + Long.BYTES]);

    private final UnsafeBuffer cipherKey = new UnsafeBuffer(new byte[Milenage.BLOCK_OCTETS]);
    private final UnsafeBuffer integrityKey = new UnsafeBuffer(new byte[Milenage.BLOCK_OCTETS]);
    private final Milenage milenage = new Milenage();
    private long res;

    /** The network begins with a RAND of its own. */
    public Aka begin(Milenage.Key key, long randHigh, long randLow) {
        rand.putLong(0, randHigh, BIG_ENDIAN);
        rand.putLong(Long.BYTES, randLow, BIG_ENDIAN);
        milenage.begin(key, rand);
        return this;
    }

    /** The network makes AUTN. */
    public Aka challenge(long sqn, int amf) {
        autn.putLong(0, (sqn ^ milenage.f5()) << 16 | amf, BIG_ENDIAN);
        autn.putLong(Long.BYTES, milenage.f1(sqn, amf), BIG_ENDIAN);
        return this;
    }

    /** The USIM begins with the challenge that was read. Returns its sequence number, or {@link #FORGED}. */
    public long verify(Milenage.Key key) {
        milenage.begin(key, rand);
        long head = autn.getLong(0, BIG_ENDIAN);
        long sqn = head >>> 16 ^ milenage.f5();
        return milenage.f1(sqn, (int) head & 0xFFFF) == autn.getLong(Long.BYTES, BIG_ENDIAN) ? sqn : FORGED;
    }

    /** Either end computes RES and the keys. */
    public Aka derive() {
        res = milenage.f2();
        milenage.f3(cipherKey);
        milenage.f4(integrityKey);
        return this;
    }

    /** The USIM makes AUTS, from the highest sequence number that it has accepted. */
    public void resynchronise(long sqn) {
        auts.putLong(0, (sqn ^ milenage.f5Star()) << 16, BIG_ENDIAN);
        auts.putLong(SQN_OCTETS, milenage.f1Star(sqn, 0), BIG_ENDIAN);
    }

    /** The network learns the USIM's sequence number from the AUTS that was read, or finds it {@link #FORGED}. */
    public long recover() {
        long sqn = auts.getLong(0, BIG_ENDIAN) >>> 16 ^ milenage.f5Star();
        return milenage.f1Star(sqn, 0) == auts.getLong(SQN_OCTETS, BIG_ENDIAN) ? sqn : FORGED;
    }

    public long res() {
        return res;
    }

    public DirectBuffer cipherKey() {
        return cipherKey;
    }

    public DirectBuffer integrityKey() {
        return integrityKey;
    }
}
