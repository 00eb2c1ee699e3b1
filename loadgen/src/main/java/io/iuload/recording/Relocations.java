package io.iuload.recording;

import io.iuload.capture.CapturedConnection;
import io.iuload.iu.Causes;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.recording.Step.Kind;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Ties the two ends of a relocation together, where a capture has both, so that the UE stays one flow. */
final class Relocations {
    /** A relocation that a source has asked for. */
    static final class Move {
        private final Track track;
        private final int index;
        private final Step out;
        private final String type;
        private final long clue;
        private @Nullable CapturedConnection target;
        private boolean commanded;

        private Move(Track track, Step out, String type, long clue) {
            this.track = track;
            this.out = out;
            this.type = type;
            this.clue = clue;
            index = track.count;
        }
    }

    /** By the UE's IMSI, or without that by the container. */
    private final Long2ObjectHashMap<Move> prepared = new Long2ObjectHashMap<>();

    /** Until more is known, the UE leaves. */
    void onRequired(Track track, RelocationRequiredIesDecoder ies, long nanos) {
        if (track.move != null) {
            return;
        }
        String type = ies.hasRelocationType() ? type(ies.relocationType()) : "";
        boolean toGsm = ies.hasTargetId() && ies.targetId().hasCgi() && track.domain == Domain.CS;
        long container = ies.hasSourceToTargetTransparentContainer()
                ? Fingerprint.of(ies.sourceToTargetTransparentContainer())
                : 0;
        long clue = Fingerprint.of(track.domain, track.imsi != Imsi.NONE ? track.imsi : container);
        Move move = new Move(track, Step.of(Kind.RELOCATE_OUT, toGsm ? "to: gsm" : type), type, clue);
        track.move = move;
        track.add(move.out, nanos);
        prepared.put(clue, move);
    }

    static String type(RelocationType type) {
        return type == RelocationType.UE_NOT_INVOLVED ? "type: ue-not-involved" : "";
    }

    /** The track that this request moves, if its source is in the capture. The core passes the container on as it is. */
    @Nullable
    Track onRequest(CapturedConnection target, Domain domain, long imsi, RelocationRequestIesDecoder ies) {
        Move move = prepared.remove(Fingerprint.of(domain, imsi));
        while (move == null && !prepared.isEmpty() && ies.next()) {
            if (ies.id() == IeId.SOURCE_TO_TARGET_TRANSPARENT_CONTAINER) {
                move = prepared.remove(Fingerprint.of(domain, Fingerprint.of(ies.contents())));
            }
        }
        if (move == null) {
            return null;
        }
        move.target = target;
        move.track.steps[move.index] = Step.of(Kind.RELOCATE, move.type);
        return move.track;
    }

    void onCommand(Track track) {
        if (track.move != null) {
            track.move.commanded = true;
        }
    }

    boolean isTarget(Track track, CapturedConnection connection) {
        return track.move != null && track.move.target == connection;
    }

    /** The UE has arrived, and the target serves it from here on. */
    void onComplete(Track track) {
        Move move = track.move;
        if (move != null && move.target != null) {
            track.serving = move.target;
            track.coreCalled = true;
            forget(move);
        }
    }

    /** The UE stays where it is. */
    void onAborted(Track track, boolean cancelled, int cause) {
        Move move = track.move;
        if (move != null) {
            track.steps[move.index] = Step.of(
                            Kind.RELOCATE_IN_VAIN, move.type, cancelled ? "cancel: true" : "answer: reject")
                    .remark(Step.FAILED + Causes.NAMES.get(cause));
            forget(move);
        }
    }

    /** The source is released. Returns whether that is because the UE has moved, to whichever target. */
    boolean onSourceReleased(Track track, int cause) {
        Move move = track.move;
        if (move == null) {
            return false;
        }
        if (move.target != null && cause == CauseRadioNetwork.SUCCESSFUL_RELOCATION) {
            onComplete(track);
        } else if (move.target == null && move.commanded) {
            while (track.count > move.index + 1) {
                track.remove(track.count - 1);
            }
            track.ending = true;
            forget(move);
        } else {
            onAborted(track, true, cause);
            return false;
        }
        return true;
    }

    /** For a track that ends before the outcome is known. */
    void abandon(Track track) {
        Move move = track.move;
        if (move != null) {
            track.steps[move.index] = Step.of(Kind.RELOCATE, move.type);
            forget(move);
        }
    }

    private void forget(Move move) {
        if (prepared.get(move.clue) == move) {
            prepared.remove(move.clue);
        }
        move.track.move = null;
    }
}
