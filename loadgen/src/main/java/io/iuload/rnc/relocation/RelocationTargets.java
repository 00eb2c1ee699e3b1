package io.iuload.rnc.relocation;

import io.iuload.profile.Network;
import io.iuload.rnc.state.RelocationStates;
import java.util.List;

/** Where the UEs of one RNC go: to the cells of the next RNC in the profile in turn, or to a node beyond the link. */
public final class RelocationTargets {
    /** This stands for the RNC beyond the link, and for the GSM cell. */
    static final Network.Rnc FOREIGN =
            new Network.Rnc(4095, new Network.Signalling(0, Network.ABSENT, ""), 0xFF0, 0xFF, 1, List.of());

    private final RelocationStates states;
    private final Network.Rnc neighbour;
    private int nextCell;

    public RelocationTargets(Network network, int rncIndex, RelocationStates states) {
        this.states = states;
        List<Network.Rnc> rncs = network.rncs();
        neighbour = rncs.size() == 1 ? FOREIGN : rncs.get((rncIndex + 1) % rncs.size());
    }

    Network.Rnc of(int ue) {
        return states.goesToForeignRnc(ue) ? FOREIGN : neighbour;
    }

    int nextCellId(int ue) {
        if (states.goesToForeignRnc(ue)) {
            return FOREIGN.targetCellId(0);
        }
        int cell = nextCell;
        nextCell = (cell + 1) % neighbour.cellCount();
        return neighbour.targetCellId(cell);
    }
}
