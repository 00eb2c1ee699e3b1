package io.iuload.rnc.fault;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabReleaseItemDecoder;
import io.iuload.ranap.RabReleaseListEncoder;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;

/** Breaks the rules on RABs, apart from those of the RAB Assignment Response, which {@link FaultyRabResponses} breaks. */
public final class RabFaults implements FaultGroup {
    /** In these items the RAB ID follows the extension bit and one bit for the optional field. */
    private static final int FIRST_BIT_OF_RAB_ID = 2;

    private final Rabs rabs;

    public RabFaults(Rabs rabs) {
        this.rabs = rabs;
    }

    @Override
    public void register(FaultRegistry faults) {
        faults.edit("pre-empted-against-priority", MessageType.RAB_RELEASE_REQUEST, RabFaults::claimPreEmption);
        faults.edit(
                "request-for-unknown-rab",
                MessageType.RAB_RELEASE_REQUEST,
                message -> message.flipBitInEachItem(IeId.RAB_RELEASE_LIST, FIRST_BIT_OF_RAB_ID));
        faults.edit(
                "request-for-unknown-rab",
                MessageType.RAB_MODIFY_REQUEST,
                message -> message.flipBitInEachItem(IeId.RAB_MODIFY_LIST, FIRST_BIT_OF_RAB_ID));
        faults.edit("data-volume-not-reported", MessageType.DATA_VOLUME_REPORT, message -> {
            message.remove(IeId.RAB_DATA_VOLUME_REPORT_LIST);
            message.remove(IeId.RAB_FAILED_TO_REPORT_LIST);
        });
        faults.before("data-volume-missing", MessageType.RAB_ASSIGNMENT_REQUEST, this::forgetVolumeReporting);
        faults.before("data-volume-missing", MessageType.IU_RELEASE_COMMAND, this::forgetVolumeReporting);
    }

    private static void claimPreEmption(OutgoingMessage message) {
        RabReleaseItemDecoder item = message.decode()
                .rabReleaseRequest()
                .protocolIes()
                .rabReleaseList()
                .get(0)
                .rabReleaseItem();
        if (Causes.read(item.cause()) == CauseRadioNetwork.RELEASE_DUE_TO_UTRAN_GENERATED_REASON) {
            RabReleaseListEncoder list = message.draft()
                    .rabReleaseRequest()
                    .protocolIes()
                    .rabReleaseList()
                    .count(1);
            Causes.write(list.add().rabReleaseItem().rabId(item.rabId()).cause(), CauseRadioNetwork.RAB_PRE_EMPTED);
            message.replaceWithDraft();
        }
    }

    private void forgetVolumeReporting(int connection) {
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            rabs.lower(rab, Flag.REPORTS_VOLUME);
        }
    }
}
