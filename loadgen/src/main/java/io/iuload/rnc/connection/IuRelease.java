package io.iuload.rnc.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IuReleaseCommandIesDecoder;
import io.iuload.ranap.IuReleaseCompleteIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataVolumeReportListEncoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.rab.DataVolumeReport;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.UeContexts;

/** Iu Release Request (8.4) and Iu Release (8.5). */
public final class IuRelease implements RncProcedure {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final Rabs rabs;
    private final RncListener listener;

    public IuRelease(Outbox outbox, ProtocolErrors errors, UeContexts ues, Rabs rabs, RncListener listener) {
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.rabs = rabs;
        this.listener = listener;
        outbox.prepare(MessageType.IU_RELEASE_COMPLETE);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.IU_RELEASE_COMMAND, this::onCommand);
        handlers.onStart(
                "iu-release-request", (connection, flags) -> request(connection, CauseRadioNetwork.USER_INACTIVITY));
    }

    public void request(int connection, int cause) {
        Causes.write(outbox.begin().iuReleaseRequest().protocolIes().cause(), cause);
        outbox.send(connection);
    }
    /** It is for the core to release the transport's connection afterwards. */
    private void onCommand(int connection, RanapPduDecoder pdu) {
        IuReleaseCompleteIesEncoder ies = outbox.begin().iuReleaseComplete().protocolIes();
        int reporting = rabs.count(connection, Flag.REPORTS_VOLUME);
        if (reporting > 0) {
            RabDataVolumeReportListEncoder list = ies.rabDataVolumeReportList().count(reporting);
            for (int rab = rabs.first(connection, Flag.REPORTS_VOLUME);
                    rab != NONE;
                    rab = rabs.next(rab, Flag.REPORTS_VOLUME)) {
                DataVolumeReport.addItem(list, rabs.id(rab));
            }
        }
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(connection);
        if (listener.hasUes()) {
            IuReleaseCommandIesDecoder command = pdu.iuReleaseCommand().protocolIes();
            listener.onReleased(connection, command.hasCause() ? Causes.read(command.cause()) : Causes.NOT_GIVEN, true);
        }
        ues.detach(connection);
    }
}
