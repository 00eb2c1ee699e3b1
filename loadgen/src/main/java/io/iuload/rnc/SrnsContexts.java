package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.RabContexts;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.ForwardSrnsContextEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabContextFailedToTransferListEncoder;
import io.iuload.ranap.RabContextItemDecoder;
import io.iuload.ranap.RabContextItemRanapRelocInfDecoder;
import io.iuload.ranap.RabContextListDecoder;
import io.iuload.ranap.RabContextListEncoder;
import io.iuload.ranap.RabContextListRanapRelocInfEncoder;
import io.iuload.ranap.RabDataForwardingListSrnsCtxReqDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapRelocationInformationEncoder;
import io.iuload.ranap.RanapRelocationInformationIesDecoder;
import io.iuload.ranap.RanapRelocationInformationIesEncoder;
import io.iuload.ranap.SrnsContextResponseIesEncoder;

/** The sequence numbers of PS RABs on their way out and in: 8.11 to 8.14 over Iu, and 11.2 over Iur. */
final class SrnsContexts {
    private final Rnc rnc;
    private final Rabs rabs;
    private final RabContexts writer;
    private final RabQuery query;
    private final int idError;

    SrnsContexts(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        writer = new RabContexts(rnc.proposals);
        query = new RabQuery(rnc, "srns-context-not-reported");
        idError = rnc.settings.breaks("context-for-unknown-rab") ? 0x80 : 0;
        rnc.inbox.on(MessageType.SRNS_CONTEXT_REQUEST, this::onRequest);
        rnc.inbox.on(MessageType.FORWARD_SRNS_CONTEXT, this::onForwarded);
        // There is no user data to forward.
        rnc.inbox.on(MessageType.SRNS_DATA_FORWARD_COMMAND, (connection, pdu) -> {});
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        query.clear();
        RabDataForwardingListSrnsCtxReqDecoder asked =
                pdu.srnsContextRequest().protocolIes().rabDataForwardingListSrnsCtxReq();
        while (asked.hasNext()) {
            query.add(connection, asked.next().rabDataForwardingItemSrnsCtxReq().rabId());
        }
        SrnsContextResponseIesEncoder ies =
                rnc.outbox.begin().srnsContextResponse().protocolIes();
        if (query.knownCount > 0) {
            RabContextListEncoder list = ies.rabContextList().count(query.knownCount);
            for (int i = 0; i < query.knownCount; i++) {
                writer.write(list, rabs.id(query.known[i]), rabs.sequenceNumbers.get(query.known[i]), false);
            }
        }
        if (query.unknownCount > 0) {
            RabContextFailedToTransferListEncoder list =
                    ies.rabContextFailedToTransferList().count(query.unknownCount);
            for (int i = 0; i < query.unknownCount; i++) {
                list.add()
                        .rabContextFailedToTransferItem()
                        .rabId(query.unknownIds[i])
                        .cause()
                        .radioNetwork(CauseRadioNetwork.INVALID_RAB_ID);
            }
        }
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        rnc.outbox.send(connection);
    }

    /** Sends the contexts through the core. Returns false if there are none. */
    boolean forward(int connection) {
        int count = rabs.count(connection, Rabs.ESTABLISHED);
        if (count == 0) {
            return false;
        }
        ForwardSrnsContextEncoder message = rnc.outbox.begin().forwardSrnsContext();
        RabContextListEncoder list = message.protocolIes().rabContextList().count(count);
        for (int rab = established(rabs.first(connection)); rab != NONE; rab = established(rabs.next(rab))) {
            writer.write(list, rabs.id(rab) ^ idError, rabs.sequenceNumbers.get(rab), true);
        }
        writer.finish(message);
        rnc.outbox.send(connection);
        return true;
    }

    /** Leaves RANAP Relocation Information in the outbox. The connection may be none. */
    void encodeForIur(int connection) {
        RanapRelocationInformationEncoder message = rnc.outbox.begin().ranapRelocationInformation();
        RanapRelocationInformationIesEncoder ies = message.protocolIes();
        int count = rabs.count(connection, Rabs.ESTABLISHED);
        if (count > 0) {
            RabContextListRanapRelocInfEncoder list =
                    ies.rabContextListRanapRelocInf().count(count);
            for (int rab = established(rabs.first(connection)); rab != NONE; rab = established(rabs.next(rab))) {
                writer.write(list, rabs.id(rab), rabs.sequenceNumbers.get(rab));
            }
            writer.finish(message);
        }
    }

    private int established(int from) {
        return rabs.with(Rabs.ESTABLISHED, from);
    }

    private void onForwarded(int connection, RanapPduDecoder pdu) {
        for (RabContextListDecoder list = pdu.forwardSrnsContext().protocolIes().rabContextList(); list.hasNext(); ) {
            RabContextItemDecoder item = list.next().rabContextItem();
            store(connection, item.rabId(), RabContexts.read(item));
        }
        rnc.target.onContext(connection);
    }

    void onRelocationInformation(int connection, RanapRelocationInformationIesDecoder ies) {
        for (int i = 0;
                ies.hasRabContextListRanapRelocInf()
                        && i < ies.rabContextListRanapRelocInf().count();
                i++) {
            RabContextItemRanapRelocInfDecoder item =
                    ies.rabContextListRanapRelocInf().get(i).rabContextItemRanapRelocInf();
            store(
                    connection,
                    item.rabId(),
                    RabContexts.numbers(
                            item.dlGtpPduSequenceNumber(),
                            item.ulGtpPduSequenceNumber(),
                            item.dlNPduSequenceNumber(),
                            item.ulNPduSequenceNumber()));
        }
    }

    private void store(int connection, int id, long numbers) {
        int rab = rabs.find(connection, id);
        if (rab != NONE) {
            rabs.sequenceNumbers.set(rab, numbers);
        }
    }
}
