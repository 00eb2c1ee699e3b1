package io.iuload.rnc;

import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/** The interface between the simulated RNCs. It stands for RNSAP's Relocation Commit and for the UE's own move. */
final class Iur {
    private final Int2ObjectHashMap<RelocationTarget> targets = new Int2ObjectHashMap<>();

    void join(int rncId, RelocationTarget target) {
        targets.put(rncId, target);
    }

    /** The octets are a RANAP Relocation Information message (11.2). An RNC that is not simulated here hears nothing. */
    void commit(int rncId, long imsi, DirectBuffer information, int length, boolean contextFollows) {
        RelocationTarget target = targets.get(rncId);
        if (target != null) {
            target.onCommit(imsi, information, length, contextFollows);
        }
    }
}
