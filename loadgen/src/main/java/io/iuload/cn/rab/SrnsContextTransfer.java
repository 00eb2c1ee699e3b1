package io.iuload.cn.rab;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Outbox;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabDataForwardingListSrnsCtxReqEncoder;
import io.iuload.ranap.RabsContextFailedToTransferItemDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SrnsContextResponseIesDecoder;

/** SRNS Context Transfer (8.11). */
public final class SrnsContextTransfer implements CoreProcedure {
    private final Outbox outbox;

    private final RabQuery query;
    private final IdSet reported = new IdSet();

    public SrnsContextTransfer(
            Definitions definitions, Signalling signalling, Outbox outbox, Transactions transactions, Rabs rabs) {
        this.outbox = outbox;
        query = new RabQuery(
                definitions
                        .procedure("srns-context-transfer", ProcedureCode.SRNS_CONTEXT_TRANSFER)
                        .onlyBySteps(),
                definitions.rule("srns-context-not-reported", "8.11.2"),
                signalling,
                transactions,
                rabs);
    }

    @Override
    public void register(Registry registry) {
        registry.step(
                "srns-context", "id", reader -> query.parse(reader, MessageType.SRNS_CONTEXT_REQUEST, this::encode));
        registry.onMessage(MessageType.SRNS_CONTEXT_RESPONSE, this::onResponse);
    }

    private void encode(int[] rabIds, int count) {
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
        query.onAnswer(connection, reported, cause);
    }
}
