package io.iuload.recording;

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
import io.iuload.recording.Step.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the messages of an open connection into steps. */
final class StepMaker {
    private static final int MAX_NAS = 4096;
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
    private final Relocations relocations;

    StepMaker(Recording recording, Relocations relocations) {
        this.recording = recording;
        this.relocations = relocations;
    }

    /** Whether it ends a step, and says nothing that a profile could keep. */
    static boolean isBareAnswer(MessageType type) {
        return BARE_ANSWERS.contains(type);
    }

    /** Returns false for a message of which a profile can say nothing. */
    boolean read(Track track, RanapPduDecoder pdu, boolean fromCore, long nanos) {
        MessageType type = pdu.messageType();
        if (type == MessageType.IU_RELEASE_COMMAND) {
            release(track, pdu, nanos);
            return true;
        }
        boolean full = track.count >= Track.MAX_STEPS;
        if (!full && readAnswer(track, pdu)) {
            track.answered(nanos);
            return true;
        }
        if (track.ending || (full && type != MessageType.IU_RELEASE_REQUEST)) {
            return false;
        }
        if (type == MessageType.RELOCATION_REQUIRED) {
            relocations.onRequired(track, pdu.relocationRequired().protocolIes(), nanos);
            return true;
        }
        // In a capture of our own. The step that a cue causes will send it again.
        if (type == MessageType.DIRECT_TRANSFER
                && fromCore
                && Cue.isCue(pdu.directTransfer().protocolIes().nasPdu())) {
            return true;
        }
        Step step = step(track, pdu, fromCore);
        if (step != null
                && !(type == MessageType.RAB_ASSIGNMENT_REQUEST && track.rabs().answers(step))) {
            track.add(recording.share(step), nanos);
        }
        return step != null;
    }

    private @Nullable Step step(Track track, RanapPduDecoder pdu, boolean fromCore) {
        return switch (pdu.messageType()) {
            case DIRECT_TRANSFER -> nas(pdu.directTransfer().protocolIes(), fromCore);
            case COMMON_ID -> Step.of(Kind.COMMON_ID);
            case SECURITY_MODE_COMMAND ->
                security(track, pdu.securityModeCommand().protocolIes());
            case RAB_ASSIGNMENT_REQUEST ->
                track.rabs().assign(pdu.rabAssignmentRequest().protocolIes(), recording.bearers);
            case RAB_RELEASE_REQUEST ->
                track.rabs().ask(Kind.RAB_RELEASE) ? cued(Kind.RAB_RELEASE_REQUEST, "rab-release-request") : null;
            case RAB_MODIFY_REQUEST ->
                track.rabs().ask(Kind.RAB_MODIFY) ? cued(Kind.RAB_MODIFY_REQUEST, "rab-modify-request") : null;
            case IU_RELEASE_REQUEST ->
                releaseRequest(track, pdu.iuReleaseRequest().protocolIes());
            case LOCATION_REPORTING_CONTROL ->
                locationControl(
                        track, pdu.locationReportingControl().protocolIes().requestType());
            case LOCATION_REPORT -> track.reporting ? cued(Kind.LOCATION_REPORT, "service-area-change") : null;
            case LOCATION_RELATED_DATA_REQUEST ->
                locationData(pdu.locationRelatedDataRequest().protocolIes());
            case SRNS_CONTEXT_REQUEST -> track.hasPacketRabs() ? Step.of(Kind.SRNS_CONTEXT) : null;
            case SRNS_DATA_FORWARD_COMMAND -> track.hasPacketRabs() ? Step.of(Kind.SRNS_DATA_FORWARD) : null;
            case DATA_VOLUME_REPORT_REQUEST -> track.hasPacketRabs() ? Step.of(Kind.DATA_VOLUME) : null;
            case CN_INVOKE_TRACE -> Step.of(Kind.INVOKE_TRACE);
            case CN_DEACTIVATE_TRACE -> Step.of(Kind.DEACTIVATE_TRACE);
            case ERROR_INDICATION ->
                fromCore ? Step.of(Kind.ERROR_FROM_CORE) : cued(Kind.ERROR_FROM_RNC, "error-indication");
            default -> null;
        };
    }

    /** Returns whether the message belongs to a step that is already there. */
    private boolean readAnswer(Track track, RanapPduDecoder pdu) {
        switch (pdu.messageType()) {
            case RAB_ASSIGNMENT_RESPONSE -> {
                boolean modified = track.steps[track.count - 1].kind() == Kind.RAB_MODIFY;
                int cause = track.rabs().onResponse(pdu.rabAssignmentResponse().protocolIes(), modified);
                if (cause != Causes.NONE) {
                    track.fail(cause, Kind.RAB_SETUP, Kind.RAB_MODIFY, Kind.RAB_ASSIGNMENT);
                }
            }
            case SECURITY_MODE_REJECT ->
                track.fail(Causes.read(pdu.securityModeReject().protocolIes().cause()), Kind.SECURITY_MODE);
            case LOCATION_RELATED_DATA_FAILURE ->
                track.fail(
                        Causes.read(
                                pdu.locationRelatedDataFailure().protocolIes().cause()),
                        Kind.LOCATION_DATA);
            case RELOCATION_FAILURE ->
                track.fail(Causes.read(pdu.relocationFailure().protocolIes().cause()), Kind.RELOCATED_IN);
            case RELOCATION_COMMAND -> relocations.onCommand(track);
            case RELOCATION_PREPARATION_FAILURE ->
                relocations.onAborted(
                        track,
                        false,
                        Causes.read(
                                pdu.relocationPreparationFailure().protocolIes().cause()));
            case RELOCATION_CANCEL ->
                relocations.onAborted(
                        track,
                        true,
                        Causes.read(pdu.relocationCancel().protocolIes().cause()));
            case LOCATION_REPORT -> {
                boolean awaited = track.awaitsReport;
                track.awaitsReport = false;
                return awaited;
            }
            case RELOCATION_COMPLETE -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    private void release(Track track, RanapPduDecoder pdu, long nanos) {
        if (track.ending) {
            return;
        }
        IuReleaseCommandIesDecoder ies = pdu.iuReleaseCommand().protocolIes();
        if (!relocations.onSourceReleased(track, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN)) {
            track.add(
                    recording.share(Step.of(Kind.RELEASE, ies.hasCause() ? cause(ies.cause(), "normal-release") : "")),
                    nanos);
            track.ending = true;
        }
    }

    private Step releaseRequest(Track track, IuReleaseRequestIesDecoder ies) {
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        relocations.onAborted(track, true, cause);
        track.ending = true;
        return cued(Kind.RELEASE_REQUEST, "iu-release-request").remark(Causes.NAMES.get(cause));
    }

    private static Step cued(Kind kind, String procedure) {
        return Step.of(kind, "procedure: " + procedure);
    }

    /** The option, unless it is the step's default or cannot be sent. */
    static String cause(CauseDecoder given, String usual) {
        int cause = Causes.read(given);
        return cause > Causes.MAX_RANAP || Causes.NAMES.get(cause).equals(usual)
                ? ""
                : "cause: " + Causes.NAMES.get(cause);
    }

    private static Step nas(DirectTransferIesDecoder ies, boolean fromCore) {
        String sapi = fromCore && ies.hasSapi() && ies.sapi() == Sapi.SAPI_3 ? "sapi: 3" : "";
        int size = Math.max(1, Math.min(ies.nasPdu().length(), MAX_NAS));
        return new Step(fromCore ? Kind.DOWNLINK : Kind.UPLINK, sapi, "", size);
    }

    private static Step security(Track track, SecurityModeCommandIesDecoder ies) {
        PermittedIntegrityProtectionAlgorithmsDecoder integrity =
                ies.integrityProtectionInformation().permittedAlgorithms();
        String encryption = "encryption: absent";
        if (ies.hasEncryptionInformation()) {
            PermittedEncryptionAlgorithmsDecoder list =
                    ies.encryptionInformation().permittedAlgorithms();
            encryption = algorithms("encryption", Algorithms.ENCRYPTION, list.count(), list::get);
        }
        // A second command with the old key is one that an RNC must reject.
        boolean old = !track.secured && ies.hasKeyStatus() && ies.keyStatus() == KeyStatus.OLD;
        track.secured = true;
        return Step.of(
                Kind.SECURITY_MODE,
                algorithms("integrity", Algorithms.INTEGRITY, integrity.count(), integrity::get),
                encryption,
                old ? "key-status: old" : "");
    }

    /** By default a step offers all, the latest first. */
    private static String algorithms(String key, List<String> names, int count, IntUnaryOperator list) {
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
        return offered.isEmpty() ? "" : key + ": " + Step.list(offered);
    }

    private static @Nullable Step locationControl(Track track, RequestTypeDecoder request) {
        boolean geographical = request.reportArea() == ReportArea.GEOGRAPHICAL_AREA;
        String area = geographical ? "area: geographical-area" : "";
        switch (request.event()) {
            case DIRECT -> {
                track.awaitsReport = true;
                return Step.of(
                        Kind.LOCATION_CONTROL,
                        area,
                        geographical && request.hasAccuracyCode() ? "accuracy: " + request.accuracyCode() : "");
            }
            case CHANGE_OF_SERVICEAREA -> {
                track.reporting = true;
                return Step.of(Kind.LOCATION_CONTROL, "event: on-change");
            }
            case STOP_CHANGE_OF_SERVICE_AREA -> {
                track.reporting = false;
                return Step.of(Kind.LOCATION_CONTROL, "event: stop");
            }
            default -> {
                return null;
            }
        }
    }

    private static @Nullable Step locationData(LocationRelatedDataRequestIesDecoder ies) {
        int type = ies.hasLocationRelatedDataRequestType()
                ? ies.locationRelatedDataRequestType().requestedLocationRelatedDataTypeIndex()
                : LOCATION_DATA.size();
        return type < LOCATION_DATA.size() ? Step.of(Kind.LOCATION_DATA, "type: " + LOCATION_DATA.get(type)) : null;
    }
}
