package io.iuload.rnc.rab;

import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.UeContexts;

/** How RAB Assignment and relocation bear on each other: a relocation refuses RABs, and a RAB can send its UE to GSM. */
public final class RelocationInteraction {
    /** Starts the handover of a connection's UE to GSM. */
    public interface GsmHandover {
        void start(int connection, int cause);
    }

    private final RncPolicy policy;
    private final UeContexts ues;
    private final RelocationStates relocations;
    private final GsmHandover gsmHandover;

    // These describe the request that is being handled.
    private boolean asksForFirstAndOnlyRab;
    private int handoverCause;

    public RelocationInteraction(
            RncPolicy policy, UeContexts ues, RelocationStates relocations, GsmHandover gsmHandover) {
        this.policy = policy;
        this.ues = ues;
        this.relocations = relocations;
        this.gsmHandover = gsmHandover;
    }

    void onRequest(boolean firstAndOnlyRab) {
        asksForFirstAndOnlyRab = firstAndOnlyRab;
        handoverCause = Causes.NONE;
    }
    /** Returns the cause if a relocation under way or a directed retry refuses the RAB, and otherwise {@link Causes#NONE}. */
    int refusalCause(int connection, RabSpec spec) {
        if (relocations.isOutgoing(connection)) {
            return CauseRadioNetwork.RELOCATION_TRIGGERED;
        }
        boolean retryAllowed = asksForFirstAndOnlyRab
                && ues.domain(connection) == Domain.CS
                && !spec.has(RabTraits.SHALL_NOT_GO_TO_GSM);
        if (policy.triesDirectedRetry(retryAllowed)) {
            handoverCause = CauseRadioNetwork.DIRECTED_RETRY;
            return handoverCause;
        }
        return Causes.NONE;
    }

    void onEstablished(RabSpec spec) {
        if (spec.has(RabTraits.SHOULD_GO_TO_GSM)) {
            handoverCause = CauseRadioNetwork.RESOURCE_OPTIMISATION_RELOCATION;
        }
    }

    void onResponseSent(int connection) {
        if (handoverCause != Causes.NONE && ues.domain(connection) == Domain.CS) {
            gsmHandover.start(connection, handoverCause);
        }
    }
}
