package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Proposals;
import io.iuload.iu.RabContexts;
import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentRequestIesDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.rnc.RabReport.Kind;
import java.util.function.BooleanSupplier;

/** RAB Assignment (8.2). */
final class RabAssignment {
    private static final int NO_FOLLOW_UP = 0;

    final RabSpec spec;

    private final Rnc rnc;
    private final Rabs rabs;
    private final RabReport report;
    private final RabQueue queue;
    private final IdSet requested = new IdSet();
    private final IdSet damaged = new IdSet();
    private final int[] asked = new int[BitRates.COUNT];
    private final BooleanSupplier fails;
    private final BooleanSupplier retriesInGsm;
    private final int failureCause;
    private final boolean retriesAnything;
    private final boolean hidesInvalidId;

    /** The cause for which the UE is to be handed over to GSM once the response is out. */
    private int handoverCause;

    RabAssignment(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        spec = new RabSpec(rnc);
        report = new RabReport(rnc);
        queue = new RabQueue(rnc, report);
        Settings settings = rnc.settings;
        fails = settings.chance("rab-failures");
        failureCause = Causes.parseRanap(
                settings.options.get("rab-failure-cause", "failure-in-the-radio-interface-procedure"));
        retriesInGsm = settings.chance("directed-retries");
        retriesAnything = settings.breaks("directed-retry-not-allowed");
        hidesInvalidId = settings.breaks("invalid-rab-id-not-reported");
        rnc.inbox.on(MessageType.RAB_ASSIGNMENT_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RabAssignmentRequestIesDecoder ies = pdu.rabAssignmentRequest().protocolIes();
        int changes = ies.hasRabSetupOrModifyList() ? ies.rabSetupOrModifyList().count() : 0;
        int releases = ies.hasRabReleaseList() ? ies.rabReleaseList().count() : 0;
        requested.clear();
        for (int i = 0; i < changes; i++) {
            requested.add(ies.rabSetupOrModifyList()
                    .get(i)
                    .rabSetupOrModifyItemFirst()
                    .rabId());
        }
        for (int i = 0; i < releases; i++) {
            requested.add(ies.rabReleaseList().get(i).rabReleaseItem().rabId());
        }
        if (requested.size() == 0 || requested.size() < changes + releases) {
            rnc.inbox.errors.reject(CauseProtocol.SEMANTIC_ERROR);
            return;
        }
        queue.supersede(connection, requested);
        boolean firstAndOnly = changes + releases == 1 && rabs.first(connection) == NONE;
        handoverCause = NO_FOLLOW_UP;
        damaged.clear();
        // Releases go first, as they make room.
        for (int i = 0; i < releases; i++) {
            release(connection, ies.rabReleaseList().get(i).rabReleaseItem().rabId());
        }
        for (int i = 0; i < changes; i++) {
            configure(connection, ies.rabSetupOrModifyList().get(i), firstAndOnly);
        }
        report.send(connection);
        followUp(connection);
    }

    private void release(int connection, int id) {
        int rab = rabs.find(connection, id);
        if (rab == NONE) {
            report.add(
                    Kind.RELEASE_FAILED,
                    id,
                    hidesInvalidId ? CauseMisc.UNSPECIFIED_FAILURE : CauseRadioNetwork.INVALID_RAB_ID);
        } else {
            report.released(rab);
            rnc.admission.release(rab);
        }
    }

    private void configure(int connection, RabSetupOrModifyListIesDecoder pair, boolean firstAndOnly) {
        int id = pair.rabSetupOrModifyItemFirst().rabId();
        int known = rabs.find(connection, id);
        int rab = known != NONE ? known : rabs.add(connection, id);
        if (rab == NONE) {
            report.add(Kind.FAILED, id, CauseMisc.NO_RESOURCE_AVAILABLE);
            return;
        }
        boolean modifying = rabs.flags.has(rab, Rabs.ESTABLISHED);
        read(rab, pair, modifying);
        int cause = refusal(connection, firstAndOnly);
        if (cause == Causes.NONE) {
            boolean held = queue.holdsBack(spec);
            cause = held ? Causes.NONE : rnc.admission.admit(rab, spec);
            rnc.admission.markAssigned(rab, asked, spec.rates);
            if (held || (cause != Causes.NONE && spec.is(RabSpec.QUEUING))) {
                queue.add(rab, spec, held);
                return;
            }
        }
        if (cause == Causes.NONE) {
            rabs.flags.raise(rab, Rabs.ESTABLISHED);
            report.add(modifying ? Kind.MODIFIED : Kind.SET_UP, id, rab);
            handoverCause = spec.is(RabSpec.SHOULD_GO_TO_GSM)
                    ? CauseRadioNetwork.RESOURCE_OPTIMISATION_RELOCATION
                    : handoverCause;
            return;
        }
        report.add(Kind.FAILED, id, cause);
        if (!modifying) {
            rnc.admission.release(rab);
        } else if (cause == failureCause) {
            damaged.add(id);
        }
    }

    private void read(int rab, RabSetupOrModifyListIesDecoder pair, boolean modifying) {
        RabSetupOrModifyItemFirstDecoder first = pair.rabSetupOrModifyItemFirst();
        RabSetupOrModifyItemSecondDecoder second = pair.rabSetupOrModifyItemSecond();
        spec.begin(rab)
                .require(
                        modifying
                                || (first.hasRabParameters()
                                        && first.hasUserPlaneInformation()
                                        && first.hasTransportLayerInformation()),
                        CauseRadioNetwork.INVALID_RAB_PARAMETERS_COMBINATION);
        if (first.hasUserPlaneInformation()) {
            spec.userPlane(first.userPlaneInformation());
        }
        if (first.hasRabParameters()) {
            spec.parameters(first.rabParameters());
        }
        if (first.hasServiceHandover()) {
            spec.serviceHandover(first.serviceHandover());
        }
        if (second.hasIeExtensions() && second.ieExtensions().hasAltRabParameters()) {
            spec.alternatives(second.ieExtensions().altRabParameters());
        }
        System.arraycopy(spec.rates, 0, asked, 0, BitRates.COUNT);
        if (modifying) {
            return;
        }
        if (second.hasDataVolumeReportingIndication()
                && second.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT) {
            rabs.flags.raise(rab, Rabs.REPORTS_VOLUME);
        }
        rabs.sequenceNumbers.set(
                rab,
                RabContexts.numbers(
                        second.hasDlGtpPduSequenceNumber() ? second.dlGtpPduSequenceNumber() : 0,
                        second.hasUlGtpPduSequenceNumber() ? second.ulGtpPduSequenceNumber() : 0,
                        second.hasDlNPduSequenceNumber() ? second.dlNPduSequenceNumber() : 0,
                        second.hasUlNPduSequenceNumber() ? second.ulNPduSequenceNumber() : 0));
    }

    /** Why the RAB fails whatever the resources. */
    private int refusal(int connection, boolean firstAndOnly) {
        if (spec.cause != Causes.NONE) {
            return spec.cause;
        }
        if (rnc.source.isRelocating(connection)) {
            return CauseRadioNetwork.RELOCATION_TRIGGERED;
        }
        boolean mayRetry = firstAndOnly && rnc.domain(connection) == Domain.CS && !spec.is(RabSpec.SHALL_NOT_GO_TO_GSM);
        if (retriesAnything || (mayRetry && retriesInGsm.getAsBoolean())) {
            handoverCause = CauseRadioNetwork.DIRECTED_RETRY;
            return handoverCause;
        }
        return fails.getAsBoolean() ? failureCause : rnc.admission.bound(spec);
    }

    private void followUp(int connection) {
        int cause = rnc.proposals.reestablishmentFailureCause();
        for (int rab = rabs.first(connection); rab != NONE && cause != Proposals.OFF; rab = rabs.next(rab)) {
            if (damaged.contains(rabs.id(rab))) {
                rnc.rabRequests.requestRelease(rab, cause);
            }
        }
        if (handoverCause != NO_FOLLOW_UP && rnc.domain(connection) == Domain.CS) {
            rnc.source.start(connection, Cue.GSM, handoverCause);
        }
    }

    /** A relocation ends the assignment (8.2.4). */
    void interrupt(int connection) {
        queue.failAll(connection, CauseRadioNetwork.RELOCATION_TRIGGERED);
    }

    int serveQueue() {
        return queue.serve();
    }

    void forget(int connection) {
        queue.forget(connection);
        while (rabs.first(connection) != NONE) {
            rnc.admission.release(rabs.first(connection));
        }
    }
}
