package io.iuload.recording.capture;

import io.iuload.capture.CapturedConnection;
import io.iuload.iu.Causes;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.RelocationType;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Ties the two ends of a relocation together, where a capture has both, so that the UE stays one flow. */
final class RelocationMatcher {
    /** A relocation that a source has asked for. */
    static final class Relocation {
        private final UeHistory history;
        private final int stepIndex;
        private final RecordedStep leavingStep;
        private final String typeOption;
        private final long key;
        private @Nullable CapturedConnection target;
        private boolean commanded;

        private Relocation(UeHistory history, RecordedStep leavingStep, String typeOption, long key) {
            this.history = history;
            this.leavingStep = leavingStep;
            this.typeOption = typeOption;
            this.key = key;
            stepIndex = history.stepCount;
        }
    }

    /** The key comes from the UE's IMSI, or from the container where the IMSI is unknown. */
    private final Long2ObjectHashMap<Relocation> prepared = new Long2ObjectHashMap<>();

    /** Adds a step by which the UE leaves, which is replaced when more is known. */
    void onRequired(UeHistory history, RelocationRequiredIesDecoder ies, long nanos) {
        if (history.relocation != null) {
            return;
        }
        String type = ies.hasRelocationType() ? typeOption(ies.relocationType()) : "";
        boolean toGsm = ies.hasTargetId() && ies.targetId().hasCgi() && history.domain == Domain.CS;
        long container = ies.hasSourceToTargetTransparentContainer()
                ? Fingerprint.of(ies.sourceToTargetTransparentContainer())
                : 0;
        long key = Fingerprint.of(history.domain, history.imsi != Imsi.NONE ? history.imsi : container);
        Relocation relocation =
                new Relocation(history, RecordedStep.of(StepKind.RELOCATE_OUT, toGsm ? "to: gsm" : type), type, key);
        history.relocation = relocation;
        history.add(relocation.leavingStep, nanos);
        prepared.put(key, relocation);
    }

    static String typeOption(RelocationType type) {
        return type == RelocationType.UE_NOT_INVOLVED ? "type: ue-not-involved" : "";
    }

    /**
     * Returns the history that this request moves, if its source is in the capture. The core passes the container on as
     * it is.
     */
    @Nullable
    UeHistory onRequest(CapturedConnection target, Domain domain, long imsi, RelocationRequestIesDecoder ies) {
        Relocation relocation = prepared.remove(Fingerprint.of(domain, imsi));
        while (relocation == null && !prepared.isEmpty() && ies.next()) {
            if (ies.id() == IeId.SOURCE_TO_TARGET_TRANSPARENT_CONTAINER) {
                relocation = prepared.remove(Fingerprint.of(domain, Fingerprint.of(ies.contents())));
            }
        }
        if (relocation == null) {
            return null;
        }
        relocation.target = target;
        relocation.history.steps[relocation.stepIndex] = RecordedStep.of(StepKind.RELOCATE, relocation.typeOption);
        return relocation.history;
    }

    void onCommand(UeHistory history) {
        if (history.relocation != null) {
            history.relocation.commanded = true;
        }
    }

    boolean isTarget(UeHistory history, CapturedConnection connection) {
        return history.relocation != null && history.relocation.target == connection;
    }

    /** The UE has arrived, and the target serves it from here on. */
    void onComplete(UeHistory history) {
        Relocation relocation = history.relocation;
        if (relocation != null && relocation.target != null) {
            history.serving = relocation.target;
            history.openedByCore = true;
            forget(relocation);
        }
    }

    /** The UE stays where it is. */
    void onAborted(UeHistory history, boolean cancelled, int cause) {
        Relocation relocation = history.relocation;
        if (relocation != null) {
            history.steps[relocation.stepIndex] = RecordedStep.of(
                            StepKind.RELOCATE_IN_VAIN,
                            relocation.typeOption,
                            cancelled ? "cancel: true" : "answer: reject")
                    .remark(RecordedStep.FAILURE_PREFIX + Causes.NAMES.get(cause));
            forget(relocation);
        }
    }

    /** The source is released. Returns whether that is because the UE has moved, to whichever target. */
    boolean onSourceReleased(UeHistory history, int cause) {
        Relocation relocation = history.relocation;
        if (relocation == null) {
            return false;
        }
        if (relocation.target != null && cause == CauseRadioNetwork.SUCCESSFUL_RELOCATION) {
            onComplete(history);
        } else if (relocation.target == null && relocation.commanded) {
            while (history.stepCount > relocation.stepIndex + 1) {
                history.remove(history.stepCount - 1);
            }
            history.awaitsRelease = true;
            forget(relocation);
        } else {
            onAborted(history, true, cause);
            return false;
        }
        return true;
    }

    /** Settles the relocation of a history that ends before the outcome is known. */
    void abandon(UeHistory history) {
        Relocation relocation = history.relocation;
        if (relocation != null) {
            history.steps[relocation.stepIndex] = RecordedStep.of(StepKind.RELOCATE, relocation.typeOption);
            forget(relocation);
        }
    }

    private void forget(Relocation relocation) {
        if (prepared.get(relocation.key) == relocation) {
            prepared.remove(relocation.key);
        }
        relocation.history.relocation = null;
    }
}
