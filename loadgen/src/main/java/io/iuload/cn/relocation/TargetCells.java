package io.iuload.cn.relocation;

import io.iuload.profile.Network;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import java.util.List;

/** Spreads the inbound relocations over the cells of each RNC, in turn. */
final class TargetCells {
    private final List<Network.Rnc> rncs;
    private final int[] nextByRnc;

    /** Of a UE: the index of the cell that it was last sent to. */
    private final Bits latest;

    TargetCells(List<Network.Rnc> rncs, Table ues) {
        this.rncs = rncs;
        nextByRnc = new int[rncs.size()];
        latest = ues.bits(rncs.stream().mapToInt(Network.Rnc::cellCount).max().orElse(1) - 1);
    }

    /** Returns the Target Cell ID of the next cell. */
    int next(int ue, int rnc) {
        latest.set(ue, nextByRnc[rnc]);
        nextByRnc[rnc] = (nextByRnc[rnc] + 1) % rncs.get(rnc).cellCount();
        return same(ue, rnc);
    }

    /** The second domain of a relocation goes to the cell of the first. */
    int same(int ue, int rnc) {
        return rncs.get(rnc).targetCellId(latest.get(ue) % rncs.get(rnc).cellCount());
    }
}
