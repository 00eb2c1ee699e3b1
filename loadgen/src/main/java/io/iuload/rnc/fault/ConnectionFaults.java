package io.iuload.rnc.fault;

import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.state.RncIdentity;

/** Breaks the rules of Initial UE Message and Reset Resource. */
public final class ConnectionFaults implements FaultGroup {
    private static final int[] AFTER_RAC = {IeId.SAI};

    /** An item's identifier begins at its second octet, and the first bit says which side allocated it. */
    private static final int SECOND_BIT_OF_CONNECTION_ID = 9;

    private final RncIdentity identity;

    public ConnectionFaults(RncIdentity identity) {
        this.identity = identity;
    }

    @Override
    public void register(FaultRegistry faults) {
        faults.edit(
                "wrong-domain",
                MessageType.INITIAL_UE_MESSAGE,
                message -> message.flipBit(IeId.CN_DOMAIN_INDICATOR, 0));
        faults.edit("routing-area-code-mismatch", MessageType.INITIAL_UE_MESSAGE, this::removeOrAddRac);
        faults.edit(
                "reset-resource-id-not-echoed",
                MessageType.RESET_RESOURCE_ACKNOWLEDGE,
                message -> message.flipBitInEachItem(IeId.IU_SIG_CON_ID_LIST, SECOND_BIT_OF_CONNECTION_ID));
    }

    private void removeOrAddRac(OutgoingMessage message) {
        if (message.has(IeId.RAC)) {
            message.remove(IeId.RAC);
        } else {
            // Direct Transfer is the shortest message that can carry the IE.
            message.draft()
                    .directTransfer()
                    .protocolIes()
                    .nasPdu(ProtocolFaults.JUNK, 0, 1)
                    .rac(identity.rac());
            message.addFromDraft(IeId.RAC, AFTER_RAC);
        }
    }
}
