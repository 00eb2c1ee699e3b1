package io.iuload.recording.capture;

import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.nas.Cue;
import io.iuload.ranap.CauseDecoder;
import io.iuload.ranap.DirectTransferIesDecoder;
import io.iuload.ranap.IuReleaseCommandIesDecoder;
import io.iuload.ranap.IuReleaseRequestIesDecoder;
import io.iuload.ranap.KeyStatus;
import io.iuload.ranap.LocationRelatedDataRequestIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PermittedEncryptionAlgorithmsDecoder;
import io.iuload.ranap.PermittedIntegrityProtectionAlgorithmsDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the messages of an open connection into steps. */
final class StepExtractor {
    private static final int MAX_NAS_OCTETS = 4096;
    private static final List<String> LOCATION_DATA =
            List.of("keys-otdoa", "keys-gps", "assistance-otdoa", "assistance-gps");

    private static final Set<MessageType> BARE_ANSWERS = EnumSet.of(
            MessageType.SECURITY_MODE_COMPLETE,
            MessageType.IU_RELEASE_COMPLETE,
            MessageType.RELOCATION_REQUEST_ACKNOWLEDGE,
            MessageType.RELOCATION_DETECT,
            MessageType.RELOCATION_CANCEL_ACKNOWLEDGE,
            MessageType.SRNS_CONTEXT_RESPONSE,
            MessageType.DATA_VOLUME_REPORT,
            MessageType.LOCATION_RELATED_DATA_RESPONSE);

    private final Recording recording;
    private final RelocationMatcher relocations;

    StepExtractor(Recording recording, RelocationMatcher relocations) {
        this.recording = recording;
        this.relocations = relocations;
    }

    /** Returns whether a message of this type ends a step, and says nothing that a profile could keep. */
    static boolean isBareAnswer(MessageType type) {
        return BARE_ANSWERS.contains(type);
    }

    /** Returns false for a message of which a profile can say nothing. */
    boolean read(UeHistory history, RanapPduDecoder pdu, boolean fromCore, long nanos) {
        MessageType type = pdu.messageType();
        if (type == MessageType.IU_RELEASE_COMMAND) {
            onIuReleaseCommand(history, pdu, nanos);
            return true;
        }
        boolean full = history.stepCount >= UeHistory.MAX_STEPS;
        if (!full && readAnswer(history, pdu)) {
            history.onAnswer(nanos);
            return true;
        }
        if (history.awaitsRelease || (full && type != MessageType.IU_RELEASE_REQUEST)) {
            return false;
        }
        if (type == MessageType.RELOCATION_REQUIRED) {
            relocations.onRequired(history, pdu.relocationRequired().protocolIes(), nanos);
            return true;
        }
        // A capture of our own has cues. The step that a cue causes will send it again.
        if (type == MessageType.DIRECT_TRANSFER
                && fromCore
                && Cue.isCue(pdu.directTransfer().protocolIes().nasPdu())) {
            return true;
        }
        RecordedStep step = step(history, pdu, fromCore);
        if (step != null
                && !(type == MessageType.RAB_ASSIGNMENT_REQUEST
                        && history.rabs().takeAsAnswerToRnc(step))) {
            history.add(recording.intern(step), nanos);
        }
        return step != null;
    }

    private @Nullable RecordedStep step(UeHistory history, RanapPduDecoder pdu, boolean fromCore) {
        return switch (pdu.messageType()) {
            case DIRECT_TRANSFER -> directTransfer(pdu.directTransfer().protocolIes(), fromCore);
            case COMMON_ID -> RecordedStep.of(StepKind.COMMON_ID);
            case SECURITY_MODE_COMMAND ->
                securityMode(history, pdu.securityModeCommand().protocolIes());
            case RAB_ASSIGNMENT_REQUEST ->
                history.rabs().onAssignmentRequest(pdu.rabAssignmentRequest().protocolIes(), recording.bearers);
            case RAB_RELEASE_REQUEST ->
                history.rabs().onRncRequest(StepKind.RAB_RELEASE)
                        ? cued(StepKind.RAB_RELEASE_REQUEST, "rab-release-request")
                        : null;
            case RAB_MODIFY_REQUEST ->
                history.rabs().onRncRequest(StepKind.RAB_MODIFY)
                        ? cued(StepKind.RAB_MODIFY_REQUEST, "rab-modify-request")
                        : null;
            case IU_RELEASE_REQUEST ->
                releaseRequest(history, pdu.iuReleaseRequest().protocolIes());
            case LOCATION_REPORTING_CONTROL ->
                locationControl(
                        history, pdu.locationReportingControl().protocolIes().requestType());
            case LOCATION_REPORT ->
                history.reportsAreaChanges ? cued(StepKind.LOCATION_REPORT, "service-area-change") : null;
            case LOCATION_RELATED_DATA_REQUEST ->
                locationData(pdu.locationRelatedDataRequest().protocolIes());
            case SRNS_CONTEXT_REQUEST -> history.hasPacketRabs() ? RecordedStep.of(StepKind.SRNS_CONTEXT) : null;
            case SRNS_DATA_FORWARD_COMMAND ->
                history.hasPacketRabs() ? RecordedStep.of(StepKind.SRNS_DATA_FORWARD) : null;
            case DATA_VOLUME_REPORT_REQUEST -> history.hasPacketRabs() ? RecordedStep.of(StepKind.DATA_VOLUME) : null;
            case CN_INVOKE_TRACE -> RecordedStep.of(StepKind.INVOKE_TRACE);
            case CN_DEACTIVATE_TRACE -> RecordedStep.of(StepKind.DEACTIVATE_TRACE);
            case ERROR_INDICATION ->
                fromCore
                        ? RecordedStep.of(StepKind.ERROR_FROM_CORE)
                        : cued(StepKind.ERROR_FROM_RNC, "error-indication");
            default -> null;
        };
    }

    /** Returns whether the message belongs to a step that is already there. */
    private boolean readAnswer(UeHistory history, RanapPduDecoder pdu) {
        switch (pdu.messageType()) {
            case RAB_ASSIGNMENT_RESPONSE -> {
                boolean modified = history.steps[history.stepCount - 1].kind() == StepKind.RAB_MODIFY;
                int cause = history.rabs()
                        .onAssignmentResponse(pdu.rabAssignmentResponse().protocolIes(), modified);
                if (cause != Causes.NONE) {
                    history.markFailed(cause, StepKind.RAB_SETUP, StepKind.RAB_MODIFY, StepKind.RAB_ASSIGNMENT);
                }
            }
            case SECURITY_MODE_REJECT ->
                history.markFailed(
                        Causes.read(pdu.securityModeReject().protocolIes().cause()), StepKind.SECURITY_MODE);
            case LOCATION_RELATED_DATA_FAILURE ->
                history.markFailed(
                        Causes.read(
                                pdu.locationRelatedDataFailure().protocolIes().cause()),
                        StepKind.LOCATION_DATA);
            case RELOCATION_FAILURE ->
                history.markFailed(
                        Causes.read(pdu.relocationFailure().protocolIes().cause()), StepKind.RELOCATED_IN);
            case RELOCATION_COMMAND -> relocations.onCommand(history);
            case RELOCATION_PREPARATION_FAILURE ->
                relocations.onAborted(
                        history,
                        false,
                        Causes.read(
                                pdu.relocationPreparationFailure().protocolIes().cause()));
            case RELOCATION_CANCEL ->
                relocations.onAborted(
                        history,
                        true,
                        Causes.read(pdu.relocationCancel().protocolIes().cause()));
            case LOCATION_REPORT -> {
                boolean awaited = history.awaitsLocationReport;
                history.awaitsLocationReport = false;
                return awaited;
            }
            case RELOCATION_COMPLETE -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    private void onIuReleaseCommand(UeHistory history, RanapPduDecoder pdu, long nanos) {
        if (history.awaitsRelease) {
            return;
        }
        IuReleaseCommandIesDecoder ies = pdu.iuReleaseCommand().protocolIes();
        if (!relocations.onSourceReleased(history, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN)) {
            history.add(
                    recording.intern(RecordedStep.of(
                            StepKind.RELEASE, ies.hasCause() ? causeOption(ies.cause(), "normal-release") : "")),
                    nanos);
            history.awaitsRelease = true;
        }
    }

    private RecordedStep releaseRequest(UeHistory history, IuReleaseRequestIesDecoder ies) {
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        relocations.onAborted(history, true, cause);
        history.awaitsRelease = true;
        return cued(StepKind.RELEASE_REQUEST, "iu-release-request").remark(Causes.NAMES.get(cause));
    }

    private static RecordedStep cued(StepKind kind, String procedure) {
        return RecordedStep.of(kind, "procedure: " + procedure);
    }

    /** Returns the option that gives this cause, or nothing if it is the step's default or cannot be sent. */
    static String causeOption(CauseDecoder given, String usual) {
        int cause = Causes.read(given);
        return cause > Causes.MAX_RANAP || Causes.NAMES.get(cause).equals(usual)
                ? ""
                : "cause: " + Causes.NAMES.get(cause);
    }

    private static RecordedStep directTransfer(DirectTransferIesDecoder ies, boolean fromCore) {
        String sapi = fromCore && ies.hasSapi() && ies.sapi() == Sapi.SAPI_3 ? "sapi: 3" : "";
        int size = Math.max(1, Math.min(ies.nasPdu().length(), MAX_NAS_OCTETS));
        return new RecordedStep(fromCore ? StepKind.DOWNLINK : StepKind.UPLINK, sapi, "", size);
    }

    private static RecordedStep securityMode(UeHistory history, SecurityModeCommandIesDecoder ies) {
        PermittedIntegrityProtectionAlgorithmsDecoder integrity =
                ies.integrityProtectionInformation().permittedAlgorithms();
        String encryption = "encryption: absent";
        if (ies.hasEncryptionInformation()) {
            PermittedEncryptionAlgorithmsDecoder list =
                    ies.encryptionInformation().permittedAlgorithms();
            encryption = algorithmsOption("encryption", Algorithms.ENCRYPTION, list.count(), list::get);
        }
        // A second command with the old key is one that an RNC must reject.
        boolean old = !history.secured && ies.hasKeyStatus() && ies.keyStatus() == KeyStatus.OLD;
        history.secured = true;
        return RecordedStep.of(
                StepKind.SECURITY_MODE,
                algorithmsOption("integrity", Algorithms.INTEGRITY, integrity.count(), integrity::get),
                encryption,
                old ? "key-status: old" : "");
    }

    /** By default a step offers all, the latest first. */
    private static String algorithmsOption(String key, List<String> names, int count, IntUnaryOperator list) {
        boolean usual = count == names.size();
        for (int i = 0; i < count; i++) {
            usual &= list.applyAsInt(i) == count - 1 - i;
        }
        if (usual) {
            return "";
        }
        List<String> offered = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int algorithm = list.applyAsInt(i);
            if (algorithm < names.size() && !offered.contains(names.get(algorithm))) {
                offered.add(names.get(algorithm));
            }
        }
        return offered.isEmpty() ? "" : key + ": " + RecordedStep.valueOrList(offered);
    }

    private static @Nullable RecordedStep locationControl(UeHistory history, RequestTypeDecoder request) {
        boolean geographical = request.reportArea() == ReportArea.GEOGRAPHICAL_AREA;
        String area = geographical ? "area: geographical-area" : "";
        switch (request.event()) {
            case DIRECT -> {
                history.awaitsLocationReport = true;
                return RecordedStep.of(
                        StepKind.LOCATION_CONTROL,
                        area,
                        geographical && request.hasAccuracyCode() ? "accuracy: " + request.accuracyCode() : "");
            }
            case CHANGE_OF_SERVICEAREA -> {
                history.reportsAreaChanges = true;
                return RecordedStep.of(StepKind.LOCATION_CONTROL, "event: on-change");
            }
            case STOP_CHANGE_OF_SERVICE_AREA -> {
                history.reportsAreaChanges = false;
                return RecordedStep.of(StepKind.LOCATION_CONTROL, "event: stop");
            }
            default -> {
                return null;
            }
        }
    }

    private static @Nullable RecordedStep locationData(LocationRelatedDataRequestIesDecoder ies) {
        int type = ies.hasLocationRelatedDataRequestType()
                ? ies.locationRelatedDataRequestType().requestedLocationRelatedDataTypeIndex()
                : LOCATION_DATA.size();
        return type < LOCATION_DATA.size()
                ? RecordedStep.of(StepKind.LOCATION_DATA, "type: " + LOCATION_DATA.get(type))
                : null;
    }
}
