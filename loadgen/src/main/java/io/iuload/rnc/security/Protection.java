package io.iuload.rnc.security;

import io.iuload.iu.Algorithms;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.StringView;
import io.iuload.table.Bits;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import java.util.List;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One kind of protection, integrity or encryption: what the RNC supports, what is on offer, and what each UE uses. */
public final class Protection {
    private static final int NO_ALGORITHM = -1;
    private static final int HIGHEST_ALGORITHM = 15;
    private static final int KEY_OCTETS = 16;

    private final int supportedMask;
    private final Bits algorithmOf;
    private final LongColumn keyFirstHalf;
    private final LongColumn keySecondHalf;
    private final UnsafeBuffer keyOctets = new UnsafeBuffer(new byte[KEY_OCTETS]);

    // These describe the offer in the message that is being handled.
    private int permittedMask;
    private int preferred;

    Protection(Table ues, Optional<YamlNode> supported, List<String> algorithmNames) {
        supportedMask = supported
                .map(node -> Algorithms.mask(Algorithms.parse(node, algorithmNames)))
                .orElse((1 << algorithmNames.size()) - 1);
        algorithmOf = ues.bits(HIGHEST_ALGORITHM);
        keyFirstHalf = ues.longColumn();
        keySecondHalf = ues.longColumn();
    }
    /** Returns a bit for each algorithm that the RNC supports. */
    public int supportedMask() {
        return supportedMask;
    }

    void clearOffer() {
        permittedMask = 0;
        preferred = NO_ALGORITHM;
    }
    /** Adds an algorithm to the offer. The first one that the RNC supports is preferred. */
    void permit(int algorithm) {
        permittedMask |= 1 << algorithm;
        if (preferred == NO_ALGORITHM && (supportedMask >>> algorithm & 1) != 0) {
            preferred = algorithm;
        }
    }
    /** Rules out every other algorithm as the RNC's choice. */
    void preferOnly(int algorithm) {
        preferred = permits(algorithm) ? algorithm : NO_ALGORITHM;
    }

    boolean isOffered() {
        return permittedMask != 0;
    }

    boolean permits(int algorithm) {
        return (permittedMask >>> algorithm & 1) != 0;
    }

    boolean hasPreferred() {
        return preferred != NO_ALGORITHM;
    }

    int preferred() {
        return preferred;
    }
    /** Returns the algorithm that the UE uses, or 0 if it is not yet protected. */
    public int algorithm(int ue) {
        return algorithmOf.get(ue);
    }

    void setAlgorithm(int ue, int algorithm) {
        algorithmOf.set(ue, algorithm);
    }

    public void setKey(int ue, StringView octets) {
        keyFirstHalf.set(ue, octets.buffer().getLong(octets.offset()));
        keySecondHalf.set(ue, octets.buffer().getLong(octets.offset() + Long.BYTES));
    }
    /** The buffer is valid until the next call. */
    public DirectBuffer key(int ue) {
        keyOctets.putLong(0, keyFirstHalf.get(ue));
        keyOctets.putLong(Long.BYTES, keySecondHalf.get(ue));
        return keyOctets;
    }
}
