package io.iuload.rnc.state;

import java.util.function.BooleanSupplier;

/**
 * The few decisions in which an RNC can break a rule in a way that no change to its outgoing messages can imitate. This
 * class decides them as the standard asks.
 */
public class RncPolicy {
    private final BooleanSupplier queuesDespiteRoom;
    private final BooleanSupplier retriesInGsm;

    public RncPolicy(RncSettings settings) {
        queuesDespiteRoom = settings.chance("rab-queuing");
        retriesInGsm = settings.chance("directed-retries");
    }
    /** Decides whether a RAB is queued for a set time although there may be room for it. */
    public boolean queuesForSetTime(boolean queuingAllowed) {
        return queuingAllowed && queuesDespiteRoom.getAsBoolean();
    }
    /** Decides whether a RAB is refused so that the call can be set up in GSM. */
    public boolean triesDirectedRetry(boolean retryAllowed) {
        return retryAllowed && retriesInGsm.getAsBoolean();
    }
    /** Decides whether a RAB that shall not be handed over to GSM keeps its UE here. */
    public boolean obeysServiceHandover() {
        return true;
    }
    /** Decides whether a relocation that starts in one domain is also asked for in the UE's other domain. */
    public boolean relocatesBothDomains(boolean toGsm) {
        return !toGsm;
    }
    /** Decides whether a target RNC delays its answer until the other domain's Relocation Request has come. */
    public boolean awaitsBothDomains(int iuInstances) {
        return iuInstances == 2;
    }
    /** Decides whether the algorithms that a UE already uses bind a later command. */
    public boolean keepsAlgorithmsInUse() {
        return true;
    }
}
