package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.rab.RabQueue;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.UeContexts;

/** Starts Relocation Preparation (8.6), in both domains of a UE at once. {@link RelocationSource} takes the answers. */
public final class RelocationPreparation implements RncProcedure {
    private static final int USUAL_CAUSE = CauseRadioNetwork.RELOCATION_DESIRABLE_FOR_RADIO_REASONS;

    private final RncPolicy policy;
    private final UeContexts ues;
    private final Rabs rabs;
    private final RabQueue rabQueue;
    private final RelocationStates states;
    private final RelocationRequired required;
    private final RelocationSource source;

    public RelocationPreparation(
            RncPolicy policy,
            UeContexts ues,
            Rabs rabs,
            RabQueue rabQueue,
            RelocationStates states,
            RelocationRequired required,
            RelocationSource source) {
        this.policy = policy;
        this.ues = ues;
        this.rabs = rabs;
        this.rabQueue = rabQueue;
        this.states = states;
        this.required = required;
        this.source = source;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onStart("relocation", (connection, flags) -> start(connection, flags, USUAL_CAUSE));
        handlers.onStart("handover-to-gsm", (connection, flags) -> startHandoverToGsm(connection, USUAL_CAUSE));
    }

    public void startHandoverToGsm(int connection, int cause) {
        start(connection, Cue.GSM, cause);
    }

    private void start(int connection, int cueFlags, int cause) {
        int ue = ues.of(connection);
        boolean toGsm = (cueFlags & Cue.GSM) != 0;
        if (states.isLeaving(ue)
                || states.isIncoming(ues.otherConnection(connection))
                || (toGsm && !mayGoToGsm(connection))) {
            return;
        }
        int other = policy.relocatesBothDomains(toGsm) ? ues.otherConnection(connection) : NONE;
        states.beginOutgoing(ue, cueFlags);
        source.startPreparationTimer(ue);
        if (!toGsm) {
            required.encodeContainer(ue, other == NONE ? 1 : 2);
        }
        require(connection, cause);
        if (other != NONE) {
            require(other, cause);
        }
    }

    private boolean mayGoToGsm(int connection) {
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            if (rabs.hasTrait(rab, RabTraits.SHALL_NOT_GO_TO_GSM) && policy.obeysServiceHandover()) {
                return false;
            }
        }
        return ues.domain(connection) == Domain.CS;
    }

    private void require(int connection, int cause) {
        // A relocation ends any RAB Assignment that is under way (8.2.4).
        rabQueue.failAll(connection, CauseRadioNetwork.RELOCATION_TRIGGERED);
        states.markOutgoing(connection);
        required.send(connection, cause);
    }
}
