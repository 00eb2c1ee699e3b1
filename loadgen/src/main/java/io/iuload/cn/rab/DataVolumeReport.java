package io.iuload.cn.rab;

import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Outbox;
import io.iuload.ranap.DataVolumeReportIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabDataVolumeReportRequestListEncoder;
import io.iuload.ranap.RabsFailedToReportItemDecoder;
import io.iuload.ranap.RanapPduDecoder;

/** Data Volume Report (8.21). */
public final class DataVolumeReport implements CoreProcedure {
    private final Outbox outbox;

    private final RabQuery query;
    private final IdSet reported = new IdSet();

    public DataVolumeReport(
            Definitions definitions, Signalling signalling, Outbox outbox, Transactions transactions, Rabs rabs) {
        this.outbox = outbox;
        query = new RabQuery(
                definitions
                        .procedure("data-volume-report", ProcedureCode.DATA_VOLUME_REPORT)
                        .onlyBySteps(),
                definitions.rule("data-volume-not-reported", "8.21.2"),
                signalling,
                transactions,
                rabs);
    }

    @Override
    public void register(Registry registry) {
        registry.step(
                "data-volume-report",
                "id",
                reader -> query.parse(reader, MessageType.DATA_VOLUME_REPORT_REQUEST, this::encode));
        registry.onMessage(MessageType.DATA_VOLUME_REPORT, this::onReport);
    }

    private void encode(int[] rabIds, int count) {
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
            IuRelease.collectReportedRabs(ies.rabDataVolumeReportList(), reported);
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
        query.onAnswer(connection, reported, cause);
    }
}
