package io.iuload.rnc;

import io.iuload.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/** The interface between the simulated RNCs. It stands for RNSAP's Relocation Commit and for the UE's own move. */
final class Iur {
    private final Int2ObjectHashMap<RelocationTarget> targets = new Int2ObjectHashMap<>();
    private final List<Ues> contexts = new ArrayList<>();

    void join(int rncId, RelocationTarget target, Ues ues) {
        targets.put(rncId, target);
        contexts.add(ues);
    }

    /** Whether another of the RNCs has the UE, which then moves only when that RNC sends it. */
    boolean isAtAnotherRnc(long imsi, Ues own) {
        boolean found = false;
        for (int i = 0; i < contexts.size(); i++) {
            found |= contexts.get(i) != own && contexts.get(i).find(imsi) != Table.NONE;
        }
        return found;
    }

    /** The octets are a RANAP Relocation Information message (11.2). An RNC that is not simulated here hears nothing. */
    void commit(int rncId, long imsi, DirectBuffer information, int length, boolean contextFollows) {
        RelocationTarget target = targets.get(rncId);
        if (target != null) {
            target.onCommit(imsi, information, length, contextFollows);
        }
    }
}
