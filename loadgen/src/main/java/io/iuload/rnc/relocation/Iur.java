package io.iuload.rnc.relocation;

import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;

/** The interface between the simulated RNCs. It stands for RNSAP's Relocation Commit and for the UE's own move. */
public final class Iur {
    private final Int2ObjectHashMap<RelocationExecution> targets = new Int2ObjectHashMap<>();
    private final List<UeContexts> contexts = new ArrayList<>();

    public void join(int rncId, RelocationExecution target, UeContexts ues) {
        targets.put(rncId, target);
        contexts.add(ues);
    }
    /** Returns whether another of the RNCs has the UE, which then moves only when that RNC sends it. */
    boolean isAtAnotherRnc(long imsi, UeContexts own) {
        for (int i = 0; i < contexts.size(); i++) {
            UeContexts other = contexts.get(i);
            if (other != own && other.find(imsi) != Table.NONE) {
                return true;
            }
        }
        return false;
    }
    /** The octets are a RANAP Relocation Information message (11.2). An RNC that is not simulated here hears nothing. */
    void commit(int rncId, long imsi, DirectBuffer information, int length, boolean contextFollows) {
        RelocationExecution target = targets.get(rncId);
        if (target != null) {
            target.onCommit(imsi, information, length, contextFollows);
        }
    }
}
