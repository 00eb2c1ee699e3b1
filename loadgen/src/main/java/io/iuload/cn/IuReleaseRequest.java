package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.ranap.IuReleaseRequestIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;

/** Iu Release Request (8.4). Unless a step waited for it or the UE was idle, the RNC has dropped it and the flow fails. */
final class IuReleaseRequest extends Procedure {
    private final boolean releasing;

    IuReleaseRequest(CoreNetwork core) {
        super(core, "iu-release-request", ProcedureCode.IU_RELEASE_REQUEST);
        releasing = core.reaction(name, "release", "ignore").equals("release");
        core.cues.add(this);
        core.inbox.on(MessageType.IU_RELEASE_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        IuReleaseRequestIesDecoder ies = pdu.iuReleaseRequest().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        boolean foreseen = started(connection, cause);
        if (!releasing) {
            return;
        }
        if (!foreseen && core.procedures.inactivity.endsHold(connection, cause)) {
            core.procedures.inactivity.release(connection, cause);
            return;
        }
        boolean serving = connections.isServing(connection);
        foreseen |= transactions.failAll(connection, cause);
        if (!serving) {
            core.procedures.relocation.onLost(connection, cause);
        } else if (!foreseen && (core.nas == null || !core.nas.service.takesLeave(connection, cause))) {
            core.flows.fail(connections.ue(connection), cause);
        }
        core.procedures.iuRelease.release(connection, cause, null);
    }
}
