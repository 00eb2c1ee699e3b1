package io.iuload.recording.capture;

import io.iuload.profile.Domain;
import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;

/** Hashes some octets of a message, where all that matters is whether they come again. */
final class Fingerprint {
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private Fingerprint() {}

    static long of(StringView octets) {
        return of(octets, octets.length());
    }

    /** Hashes the first {@code count} octets. */
    static long of(StringView octets, int count) {
        DirectBuffer buffer = octets.buffer();
        int at = octets.offset();
        int end = at + Math.min(count, octets.length());
        long hash = count;
        for (; at + Long.BYTES <= end; at += Long.BYTES) {
            hash = mix(hash, buffer.getLong(at));
        }
        long rest = 0;
        for (; at < end; at++) {
            rest = rest << 8 | (buffer.getByte(at) & 0xFF);
        }
        return mix(hash, rest);
    }

    /** Combines an identity or a fingerprint with a domain. */
    static long of(Domain domain, long value) {
        return mix(domain.ordinal(), value);
    }

    static long mix(long hash, long value) {
        long product = (hash * MIX + value) * MIX;
        return product ^ (product >>> 32);
    }
}
