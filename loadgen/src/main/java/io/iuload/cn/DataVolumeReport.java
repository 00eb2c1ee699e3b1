package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.ranap.DataVolumeReportIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataVolumeReportListDecoder;
import io.iuload.ranap.RabDataVolumeReportRequestListEncoder;
import io.iuload.ranap.RabsFailedToReportItemDecoder;
import io.iuload.ranap.RanapPduDecoder;

/** Data Volume Report (8.21). */
final class DataVolumeReport extends RabQuery {
    DataVolumeReport(CoreNetwork core) {
        super(
                core,
                "data-volume-report",
                "data-volume-report",
                MessageType.DATA_VOLUME_REPORT_REQUEST,
                core.rule("data-volume-not-reported", "8.21.2"));
        core.inbox.on(MessageType.DATA_VOLUME_REPORT, this::onReport);
    }

    static void collect(RabDataVolumeReportListDecoder list, IdSet ids) {
        while (list.hasNext()) {
            ids.add(list.next().rabDataVolumeReportItem().rabId());
        }
    }

    @Override
    void encode(int[] rabIds, int count) {
        RabDataVolumeReportRequestListEncoder list = outbox.begin()
                .dataVolumeReportRequest()
                .protocolIes()
                .rabDataVolumeReportRequestList()
                .count(count);
        for (int i = 0; i < count; i++) {
            list.add().rabDataVolumeReportRequestItem().rabId(rabIds[i]);
        }
    }

    private void onReport(int connection, RanapPduDecoder pdu) {
        DataVolumeReportIesDecoder ies = pdu.dataVolumeReport().protocolIes();
        reported.clear();
        if (ies.hasRabDataVolumeReportList()) {
            collect(ies.rabDataVolumeReportList(), reported);
        }
        int cause = Causes.NONE;
        for (int i = ies.hasRabFailedToReportList()
                        ? ies.rabFailedToReportList().count() - 1
                        : -1;
                i >= 0;
                i--) {
            RabsFailedToReportItemDecoder item =
                    ies.rabFailedToReportList().get(i).rabFailedToReportItem();
            reported.add(item.rabId());
            cause = Causes.read(item.cause());
        }
        onAnswer(connection, cause);
    }
}
