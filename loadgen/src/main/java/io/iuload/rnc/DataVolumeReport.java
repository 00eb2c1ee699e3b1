package io.iuload.rnc;

import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeReportIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataVolumeReportListEncoder;
import io.iuload.ranap.RabDataVolumeReportRequestListDecoder;
import io.iuload.ranap.RabFailedToReportListEncoder;
import io.iuload.ranap.RanapPduDecoder;

/** Data Volume Report (8.21). */
final class DataVolumeReport {
    private final Rnc rnc;
    private final RabQuery query;

    DataVolumeReport(Rnc rnc) {
        this.rnc = rnc;
        query = new RabQuery(rnc, "data-volume-not-reported");
        rnc.inbox.on(MessageType.DATA_VOLUME_REPORT_REQUEST, this::onRequest);
    }

    static void write(RabDataVolumeReportListEncoder list, int rabId) {
        Rabs.writeVolume(list.add().rabDataVolumeReportItem().rabId(rabId).dlUnsuccessfullyTransmittedDataVolume());
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        query.clear();
        RabDataVolumeReportRequestListDecoder asked =
                pdu.dataVolumeReportRequest().protocolIes().rabDataVolumeReportRequestList();
        while (asked.hasNext()) {
            query.add(connection, asked.next().rabDataVolumeReportRequestItem().rabId());
        }
        DataVolumeReportIesEncoder ies = rnc.outbox.begin().dataVolumeReport().protocolIes();
        if (query.knownCount > 0) {
            RabDataVolumeReportListEncoder list = ies.rabDataVolumeReportList().count(query.knownCount);
            for (int i = 0; i < query.knownCount; i++) {
                write(list, rnc.rabs.id(query.known[i]));
            }
        }
        if (query.unknownCount > 0) {
            RabFailedToReportListEncoder list = ies.rabFailedToReportList().count(query.unknownCount);
            for (int i = 0; i < query.unknownCount; i++) {
                list.add()
                        .rabFailedToReportItem()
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
}
