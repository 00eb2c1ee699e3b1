package io.iuload.rnc.rab;

import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeListEncoder;
import io.iuload.ranap.DataVolumeReportIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataVolumeReportListEncoder;
import io.iuload.ranap.RabDataVolumeReportRequestListDecoder;
import io.iuload.ranap.RabFailedToReportListEncoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.Rabs;

/** Data Volume Report (8.21). The simulated radio interface loses nothing, so each volume is 0. */
public final class DataVolumeReport implements RncProcedure {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final Rabs rabs;
    private final RabQuery query;

    public DataVolumeReport(Outbox outbox, ProtocolErrors errors, Rabs rabs) {
        this.outbox = outbox;
        this.errors = errors;
        this.rabs = rabs;
        query = new RabQuery(rabs);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.DATA_VOLUME_REPORT_REQUEST, this::onRequest);
    }

    public static void addItem(RabDataVolumeReportListEncoder list, int rabId) {
        writeVolume(list.add().rabDataVolumeReportItem().rabId(rabId).dlUnsuccessfullyTransmittedDataVolume());
    }

    static void writeVolume(DataVolumeListEncoder list) {
        list.count(1).add().dlUnsuccessfullyTransmittedDataVolume(0);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        query.clear();
        RabDataVolumeReportRequestListDecoder asked =
                pdu.dataVolumeReportRequest().protocolIes().rabDataVolumeReportRequestList();
        while (asked.hasNext()) {
            query.add(connection, asked.next().rabDataVolumeReportRequestItem().rabId());
        }
        DataVolumeReportIesEncoder ies = outbox.begin().dataVolumeReport().protocolIes();
        if (query.knownCount() > 0) {
            RabDataVolumeReportListEncoder list = ies.rabDataVolumeReportList().count(query.knownCount());
            for (int i = 0; i < query.knownCount(); i++) {
                addItem(list, rabs.id(query.knownRab(i)));
            }
        }
        if (query.unknownCount() > 0) {
            RabFailedToReportListEncoder list = ies.rabFailedToReportList().count(query.unknownCount());
            for (int i = 0; i < query.unknownCount(); i++) {
                list.add()
                        .rabFailedToReportItem()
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
}
