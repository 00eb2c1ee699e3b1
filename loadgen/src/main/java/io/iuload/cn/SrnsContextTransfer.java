package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataForwardingListSrnsCtxReqEncoder;
import io.iuload.ranap.RabsContextFailedToTransferItemDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SrnsContextResponseIesDecoder;

/** SRNS Context Transfer (8.11). */
final class SrnsContextTransfer extends RabQuery {
    SrnsContextTransfer(CoreNetwork core) {
        super(
                core,
                "srns-context-transfer",
                "srns-context",
                MessageType.SRNS_CONTEXT_REQUEST,
                core.rule("srns-context-not-reported", "8.11.2"));
        core.inbox.on(MessageType.SRNS_CONTEXT_RESPONSE, this::onResponse);
    }

    @Override
    void encode(int[] rabIds, int count) {
        RabDataForwardingListSrnsCtxReqEncoder list = outbox.begin()
                .srnsContextRequest()
                .protocolIes()
                .rabDataForwardingListSrnsCtxReq()
                .count(count);
        for (int i = 0; i < count; i++) {
            list.add().rabDataForwardingItemSrnsCtxReq().rabId(rabIds[i]);
        }
    }

    private void onResponse(int connection, RanapPduDecoder pdu) {
        SrnsContextResponseIesDecoder ies = pdu.srnsContextResponse().protocolIes();
        reported.clear();
        for (int i = 0; ies.hasRabContextList() && i < ies.rabContextList().count(); i++) {
            reported.add(ies.rabContextList().get(i).rabContextItem().rabId());
        }
        int cause = Causes.NONE;
        for (int i = ies.hasRabContextFailedToTransferList()
                        ? ies.rabContextFailedToTransferList().count() - 1
                        : -1;
                i >= 0;
                i--) {
            RabsContextFailedToTransferItemDecoder item =
                    ies.rabContextFailedToTransferList().get(i).rabContextFailedToTransferItem();
            reported.add(item.rabId());
            cause = Causes.read(item.cause());
        }
        onAnswer(connection, cause);
    }
}
