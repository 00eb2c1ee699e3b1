package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IuReleaseCommandIesDecoder;
import io.iuload.ranap.IuReleaseCompleteIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataVolumeReportListEncoder;
import io.iuload.ranap.RanapPduDecoder;

/** Iu Release (8.5) and Iu Release Request (8.4). */
final class IuRelease {
    private final Rnc rnc;
    private final Rabs rabs;
    private final Garbage garbage;
    private final boolean omitsVolume;

    IuRelease(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        garbage = new Garbage(rnc);
        omitsVolume = rnc.settings.breaks("data-volume-missing");
        rnc.outbox.prepare(MessageType.IU_RELEASE_COMPLETE);
        rnc.inbox.on(MessageType.IU_RELEASE_COMMAND, this::onCommand);
        rnc.initiatives.add(
                "iu-release-request", (connection, flags) -> request(connection, CauseRadioNetwork.USER_INACTIVITY));
    }

    void request(int connection, int cause) {
        Causes.write(rnc.outbox.begin().iuReleaseRequest().protocolIes().cause(), cause);
        rnc.outbox.send(connection);
    }

    /** It is for the core to release the SCCP connection afterwards. */
    private void onCommand(int connection, RanapPduDecoder pdu) {
        garbage.send(connection);
        IuReleaseCompleteIesEncoder ies = rnc.outbox.begin().iuReleaseComplete().protocolIes();
        int reporting = omitsVolume ? 0 : rabs.count(connection, Rabs.REPORTS_VOLUME);
        if (reporting > 0) {
            RabDataVolumeReportListEncoder list = ies.rabDataVolumeReportList().count(reporting);
            for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
                if (rabs.flags.has(rab, Rabs.REPORTS_VOLUME)) {
                    DataVolumeReport.write(list, rabs.id(rab));
                }
            }
        }
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        rnc.outbox.send(connection);
        if (rnc.observer.hasUes()) {
            IuReleaseCommandIesDecoder command = pdu.iuReleaseCommand().protocolIes();
            rnc.observer.onReleased(
                    connection, command.hasCause() ? Causes.read(command.cause()) : Causes.NOT_GIVEN, true);
        }
        rnc.forget(connection);
    }
}
