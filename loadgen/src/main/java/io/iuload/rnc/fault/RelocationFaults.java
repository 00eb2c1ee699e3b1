package io.iuload.rnc.fault;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabSetupItemRelocReqAckEncoder;
import io.iuload.ranap.RabSetupListRelocReqAckEncoder;
import io.iuload.rnc.relocation.RelocationAcknowledge;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.UeContexts;

/** Breaks the rules of relocation, as the source and as the target. */
public final class RelocationFaults implements FaultGroup {
    /** In a context item the RAB ID follows the extension bit and five bits for the optional fields. */
    private static final int FIRST_BIT_OF_RAB_ID = 6;

    private final UeContexts ues;
    private final Rabs rabs;
    private final RelocationStates states;
    private final RelocationAcknowledge acknowledge;
    private boolean isHandlingPreparationFailure;

    public RelocationFaults(UeContexts ues, Rabs rabs, RelocationStates states, RelocationAcknowledge acknowledge) {
        this.ues = ues;
        this.rabs = rabs;
        this.states = states;
        this.acknowledge = acknowledge;
    }

    @Override
    public void register(FaultRegistry faults) {
        registerForSource(faults);
        registerForTarget(faults);
    }

    private void registerForSource(FaultRegistry faults) {
        faults.edit("directed-retry-wrong-cause", MessageType.RELOCATION_REQUIRED, message -> {
            int cause = Causes.read(
                    message.decode().relocationRequired().protocolIes().cause());
            if (cause == CauseRadioNetwork.DIRECTED_RETRY) {
                claimTimeCritical(message);
            }
        });
        faults.edit("relocation-differs-between-domains", MessageType.RELOCATION_REQUIRED, message -> {
            int other = ues.otherConnection(message.connection());
            if (other != NONE && states.isOutgoing(other)) {
                claimTimeCritical(message);
            }
        });
        faults.wrapHandler(
                "other-domain-not-cancelled",
                MessageType.RELOCATION_PREPARATION_FAILURE,
                handler -> (connection, pdu) -> {
                    isHandlingPreparationFailure = true;
                    handler.onMessage(connection, pdu);
                    isHandlingPreparationFailure = false;
                });
        faults.edit("other-domain-not-cancelled", MessageType.RELOCATION_CANCEL, message -> {
            if (isHandlingPreparationFailure) {
                message.drop();
            }
        });
        faults.edit("srns-context-not-reported", MessageType.SRNS_CONTEXT_RESPONSE, message -> {
            message.remove(IeId.RAB_CONTEXT_LIST);
            message.remove(IeId.RAB_CONTEXT_FAILED_TO_TRANSFER_LIST);
        });
        faults.edit(
                "context-for-unknown-rab",
                MessageType.FORWARD_SRNS_CONTEXT,
                message -> message.flipBitInEachItem(IeId.RAB_CONTEXT_LIST, FIRST_BIT_OF_RAB_ID));
    }

    private void registerForTarget(FaultRegistry faults) {
        MessageType answer = MessageType.RELOCATION_REQUEST_ACKNOWLEDGE;
        faults.edit("ps-rab-without-transport", answer, this::removeTransport);
        faults.edit("relocated-rab-not-reported", answer, message -> message.remove(IeId.RAB_SETUP_LIST_RELOC_REQ_ACK));
        faults.edit(
                "target-container-missing",
                answer,
                message -> message.remove(IeId.TARGET_TO_SOURCE_TRANSPARENT_CONTAINER));
        faults.edit("relocation-executed-too-early", answer, message -> {
            message.draft().relocationDetect().protocolIes();
            message.sendDraft();
        });
        faults.edit("relocation-complete-without-detect", MessageType.RELOCATION_DETECT, OutgoingMessage::drop);
        faults.before("second-relocation-request-answered", MessageType.RELOCATION_REQUEST, connection -> {
            if (ues.of(connection) != NONE) {
                acknowledge.send(connection, true);
            }
        });
    }

    private static void claimTimeCritical(OutgoingMessage message) {
        Causes.write(
                message.draft().relocationCancel().protocolIes().cause(), CauseRadioNetwork.TIME_CRITICAL_RELOCATION);
        message.replaceFromDraft(IeId.CAUSE);
    }

    private void removeTransport(OutgoingMessage message) {
        int connection = message.connection();
        int count = rabs.count(connection, Flag.ESTABLISHED);
        if (count == 0) {
            return;
        }
        RabSetupListRelocReqAckEncoder list = message.draft()
                .relocationRequestAcknowledge()
                .protocolIes()
                .rabSetupListRelocReqAck()
                .count(count);
        for (int rab = rabs.first(connection, Flag.ESTABLISHED); rab != NONE; rab = rabs.next(rab, Flag.ESTABLISHED)) {
            RabSetupItemRelocReqAckEncoder item =
                    list.add().rabSetupItemRelocReqAck().rabId(rabs.id(rab));
            if (rabs.isNegotiated(rab)) {
                rabs.writeNegotiatedRates(item.ieExtensions().assRabParameters(), rab);
            }
        }
        message.replaceFromDraft(IeId.RAB_SETUP_LIST_RELOC_REQ_ACK);
    }
}
