package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.RabContexts;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentRequestIesDecoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.ConnectionListener;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;

/** RAB Assignment (8.2). */
public final class RabAssignment implements RncProcedure, ConnectionListener {
    private final ProtocolErrors errors;
    private final Rabs rabs;
    private final RabSpec spec;
    private final Admission admission;
    private final RabQueue queue;
    private final RabOutcomes outcomes;
    private final RadioFailures radioFailures;
    private final RelocationInteraction relocation;
    private final IdSet requestedIds = new IdSet();

    public RabAssignment(
            ProtocolErrors errors,
            Rabs rabs,
            RabSpec spec,
            Admission admission,
            RabQueue queue,
            RabOutcomes outcomes,
            RadioFailures radioFailures,
            RelocationInteraction relocation) {
        this.errors = errors;
        this.rabs = rabs;
        this.spec = spec;
        this.admission = admission;
        this.queue = queue;
        this.outcomes = outcomes;
        this.radioFailures = radioFailures;
        this.relocation = relocation;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.RAB_ASSIGNMENT_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RabAssignmentRequestIesDecoder ies = pdu.rabAssignmentRequest().protocolIes();
        int changes = ies.hasRabSetupOrModifyList() ? ies.rabSetupOrModifyList().count() : 0;
        int releases = ies.hasRabReleaseList() ? ies.rabReleaseList().count() : 0;
        requestedIds.clear();
        for (int i = 0; i < changes; i++) {
            requestedIds.add(ies.rabSetupOrModifyList()
                    .get(i)
                    .rabSetupOrModifyItemFirst()
                    .rabId());
        }
        for (int i = 0; i < releases; i++) {
            requestedIds.add(ies.rabReleaseList().get(i).rabReleaseItem().rabId());
        }
        if (requestedIds.size() == 0 || requestedIds.size() < changes + releases) {
            errors.reject(CauseProtocol.SEMANTIC_ERROR);
            return;
        }
        queue.supersede(connection, requestedIds);
        relocation.onRequest(changes + releases == 1 && rabs.first(connection) == NONE);
        radioFailures.onRequest();
        // Releases go first, as they make room.
        for (int i = 0; i < releases; i++) {
            release(connection, ies.rabReleaseList().get(i).rabReleaseItem().rabId());
        }
        for (int i = 0; i < changes; i++) {
            setUpOrModify(connection, ies.rabSetupOrModifyList().get(i));
        }
        outcomes.send(connection);
        radioFailures.onResponseSent(connection);
        relocation.onResponseSent(connection);
    }

    private void release(int connection, int id) {
        int rab = rabs.find(connection, id);
        if (rab == NONE) {
            outcomes.addReleaseFailed(id, CauseRadioNetwork.INVALID_RAB_ID);
        } else {
            outcomes.addReleased(rab);
            admission.release(rab);
        }
    }

    private void setUpOrModify(int connection, RabSetupOrModifyListIesDecoder pair) {
        int id = pair.rabSetupOrModifyItemFirst().rabId();
        int known = rabs.find(connection, id);
        int rab = known != NONE ? known : rabs.add(connection, id);
        if (rab == NONE) {
            outcomes.addFailed(id, CauseMisc.NO_RESOURCE_AVAILABLE);
            return;
        }
        boolean modifying = rabs.is(rab, Flag.ESTABLISHED);
        spec.read(rab, pair, modifying);
        if (!modifying) {
            storeSetupValues(rab, pair.rabSetupOrModifyItemSecond());
        }
        int cause = refusalCause(connection);
        if (cause != Causes.NONE) {
            fail(rab, modifying, cause);
        } else if (!queue.offerForSetTime(rab, spec)) {
            admitOrQueue(rab, modifying);
        }
    }

    private void storeSetupValues(int rab, RabSetupOrModifyItemSecondDecoder item) {
        if (item.hasDataVolumeReportingIndication()
                && item.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT) {
            rabs.raise(rab, Flag.REPORTS_VOLUME);
        }
        rabs.setSequenceNumbers(
                rab,
                RabContexts.numbers(
                        item.hasDlGtpPduSequenceNumber() ? item.dlGtpPduSequenceNumber() : 0,
                        item.hasUlGtpPduSequenceNumber() ? item.ulGtpPduSequenceNumber() : 0,
                        item.hasDlNPduSequenceNumber() ? item.dlNPduSequenceNumber() : 0,
                        item.hasUlNPduSequenceNumber() ? item.ulNPduSequenceNumber() : 0));
    }
    /** Returns why the RAB fails however many resources are free, or {@link Causes#NONE}. */
    private int refusalCause(int connection) {
        int cause = spec.cause();
        if (cause == Causes.NONE) {
            cause = relocation.refusalCause(connection, spec);
        }
        if (cause == Causes.NONE) {
            cause = radioFailures.draw();
        }
        return cause == Causes.NONE ? admission.applyRabLimit(spec) : cause;
    }

    private void admitOrQueue(int rab, boolean modifying) {
        int cause = admission.admit(rab, spec);
        if (cause == Causes.NONE) {
            rabs.raise(rab, Flag.ESTABLISHED);
            outcomes.addConfigured(rab, modifying);
            relocation.onEstablished(spec);
        } else if (spec.has(RabTraits.QUEUING)) {
            queue.add(rab, spec);
        } else {
            fail(rab, modifying, cause);
        }
    }

    private void fail(int rab, boolean modifying, int cause) {
        outcomes.addFailed(rabs.id(rab), cause);
        if (modifying) {
            radioFailures.onModificationFailed(rabs.id(rab), cause);
        } else {
            admission.release(rab);
        }
    }

    @Override
    public void onDetaching(int connection) {
        queue.removeAll(connection);
        while (rabs.first(connection) != NONE) {
            admission.release(rabs.first(connection));
        }
    }
}
