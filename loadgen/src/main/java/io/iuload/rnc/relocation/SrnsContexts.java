package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Outbox;
import io.iuload.iu.Proposals;
import io.iuload.iu.ProtocolErrors;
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
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SrnsContextResponseIesEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.rab.RabQuery;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Table;

/** The sequence numbers of PS RABs on their way out and in: 8.11 to 8.14 over Iu, and 11.2 over Iur. */
public final class SrnsContexts implements RncProcedure {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final Rabs rabs;
    private final Iur iur;
    private final RabContexts writer;
    private final RabQuery query;

    public SrnsContexts(Proposals proposals, Outbox outbox, ProtocolErrors errors, UeContexts ues, Rabs rabs, Iur iur) {
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.rabs = rabs;
        this.iur = iur;
        writer = new RabContexts(proposals);
        query = new RabQuery(rabs);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.SRNS_CONTEXT_REQUEST, this::onRequest);
        // There is no user data to forward.
        handlers.on(MessageType.SRNS_DATA_FORWARD_COMMAND, Handlers.IGNORE);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        query.clear();
        RabDataForwardingListSrnsCtxReqDecoder asked =
                pdu.srnsContextRequest().protocolIes().rabDataForwardingListSrnsCtxReq();
        while (asked.hasNext()) {
            query.add(connection, asked.next().rabDataForwardingItemSrnsCtxReq().rabId());
        }
        SrnsContextResponseIesEncoder ies = outbox.begin().srnsContextResponse().protocolIes();
        if (query.knownCount() > 0) {
            RabContextListEncoder list = ies.rabContextList().count(query.knownCount());
            for (int i = 0; i < query.knownCount(); i++) {
                int rab = query.knownRab(i);
                writer.write(list, rabs.id(rab), rabs.sequenceNumbers(rab), false);
            }
        }
        if (query.unknownCount() > 0) {
            RabContextFailedToTransferListEncoder list =
                    ies.rabContextFailedToTransferList().count(query.unknownCount());
            for (int i = 0; i < query.unknownCount(); i++) {
                list.add()
                        .rabContextFailedToTransferItem()
                        .rabId(query.unknownId(i))
                        .cause()
                        .radioNetwork(CauseRadioNetwork.INVALID_RAB_ID);
            }
        }
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(connection);
    }
    /**
     * Sends the UE to the target RNC with the contexts of its PS connection, which may be {@link Table#NONE}. In a hard
     * handover they go through the core, and with the UE not involved they go over Iur.
     */
    void commit(int ue, int psConnection, RelocationType type, int targetRncId) {
        boolean viaCore = type == RelocationType.UE_INVOLVED && rabs.first(psConnection, Flag.ESTABLISHED) != NONE;
        if (viaCore) {
            forwardViaCore(psConnection);
        }
        encodeRelocationInformation(viaCore ? NONE : psConnection);
        iur.commit(targetRncId, ues.imsi(ue), outbox.buffer(), outbox.length(), viaCore);
    }

    private void forwardViaCore(int connection) {
        ForwardSrnsContextEncoder message = outbox.begin().forwardSrnsContext();
        RabContextListEncoder list =
                message.protocolIes().rabContextList().count(rabs.count(connection, Flag.ESTABLISHED));
        for (int rab = rabs.first(connection, Flag.ESTABLISHED); rab != NONE; rab = rabs.next(rab, Flag.ESTABLISHED)) {
            writer.write(list, rabs.id(rab), rabs.sequenceNumbers(rab), true);
        }
        writer.finish(message);
        outbox.send(connection);
    }

    private void encodeRelocationInformation(int connection) {
        RanapRelocationInformationEncoder message = outbox.begin().ranapRelocationInformation();
        RanapRelocationInformationIesEncoder ies = message.protocolIes();
        int count = rabs.count(connection, Flag.ESTABLISHED);
        if (count > 0) {
            RabContextListRanapRelocInfEncoder list =
                    ies.rabContextListRanapRelocInf().count(count);
            for (int rab = rabs.first(connection, Flag.ESTABLISHED);
                    rab != NONE;
                    rab = rabs.next(rab, Flag.ESTABLISHED)) {
                writer.write(list, rabs.id(rab), rabs.sequenceNumbers(rab));
            }
            writer.finish(message);
        }
    }
    /** Takes the contexts that came through the core. */
    void store(int connection, RabContextListDecoder list) {
        while (list.hasNext()) {
            RabContextItemDecoder item = list.next().rabContextItem();
            store(connection, item.rabId(), RabContexts.read(item));
        }
    }
    /** Takes the contexts that came over Iur. */
    void store(int connection, RanapRelocationInformationIesDecoder ies) {
        int count = ies.hasRabContextListRanapRelocInf()
                ? ies.rabContextListRanapRelocInf().count()
                : 0;
        for (int i = 0; i < count; i++) {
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
            rabs.setSequenceNumbers(rab, numbers);
        }
    }
}
