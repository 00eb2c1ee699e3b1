package io.iuload.recording.capture;

import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.ranap.RabAssignmentRequestIesDecoder;
import io.iuload.ranap.RabAssignmentResponseIesDecoder;
import io.iuload.ranap.RabFailedItemDecoder;
import io.iuload.ranap.RabReleaseItemDecoder;
import io.iuload.ranap.RabSetupListRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqIesDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The RABs of a connection as a replay will have them. They get the IDs that a profile gives by default, so that
 * connections that differ only in their RAB IDs have one pattern.
 */
final class TrackedRabs {
    private static final int[] FIRST_ID_BY_DOMAIN = {1, 5};
    private static final int MAX_RABS = 32;

    private static final class Rab {
        private final int recordedId;
        private final int id;
        private String bearer;
        private boolean failed;

        Rab(int recordedId, int id, String bearer) {
            this.recordedId = recordedId;
            this.id = id;
            this.bearer = bearer;
        }
    }

    /** The RABs that one request sets up, or those that it modifies. */
    private record Changes(List<String> bearers, List<Integer> ids) {
        Changes() {
            this(new ArrayList<>(), new ArrayList<>());
        }

        void add(String bearer, int id) {
            bearers.add(bearer);
            ids.add(id);
        }

        String options(boolean withIds) {
            return ids.isEmpty()
                    ? ""
                    : "bearer: " + RecordedStep.valueOrList(bearers)
                            + (withIds ? ", id: " + RecordedStep.valueOrList(ids) : "");
        }
    }

    private final Domain domain;
    private final List<Rab> rabs = new ArrayList<>(1);

    /** The RNC has asked for a change. The core's answer is its reaction, and no step. */
    private @Nullable StepKind changeAskedByRnc;

    TrackedRabs(Domain domain) {
        this.domain = domain;
    }

    int count() {
        return rabs.size();
    }

    /** Adds the RABs of a Relocation Request, and returns the option that gives them to {@code relocate-in}. */
    String onRelocationRequest(RabSetupListRelocReqDecoder list, BearerCatalog bearers) {
        Changes setups = new Changes();
        while (list.hasNext()) {
            RabSetupListRelocReqIesDecoder ies = list.next();
            int recordedId = ies.rabSetupItemRelocReq().rabId();
            if (find(recordedId) == null && count() < MAX_RABS) {
                Rab rab = add(recordedId, bearers.name(domain, ies));
                setups.add(rab.bearer, rab.id);
            }
        }
        return setups.options(false);
    }

    /** Returns the step that makes this request, or null if it is only about RABs whose set-up was not seen. */
    @Nullable
    RecordedStep onAssignmentRequest(RabAssignmentRequestIesDecoder ies, BearerCatalog bearers) {
        Changes setups = new Changes();
        Changes changes = new Changes();
        boolean again = false;
        for (int i = 0;
                ies.hasRabSetupOrModifyList() && i < ies.rabSetupOrModifyList().count();
                i++) {
            RabSetupOrModifyListIesDecoder pair = ies.rabSetupOrModifyList().get(i);
            int recordedId = pair.rabSetupOrModifyItemFirst().rabId();
            Rab known = find(recordedId);
            String bearer = bearers.name(domain, pair, known == null ? null : known.bearer);
            if (bearer == null || (known == null && count() == MAX_RABS) || isIn(known, setups, changes)) {
                continue;
            }
            Rab rab = known == null ? add(recordedId, bearer) : known;
            (known == null || known.failed ? setups : changes).add(bearer, rab.id);
            again |= rab.failed;
            rab.failed = false;
            rab.bearer = bearer;
        }
        boolean several = count() > 1;
        List<Integer> released = new ArrayList<>();
        String cause = "";
        for (int i = 0; ies.hasRabReleaseList() && i < ies.rabReleaseList().count(); i++) {
            RabReleaseItemDecoder item = ies.rabReleaseList().get(i).rabReleaseItem();
            Rab rab = find(item.rabId());
            if (rab != null && !isIn(rab, setups, changes)) {
                rabs.remove(rab);
                released.add(rab.id);
                cause = StepExtractor.causeOption(item.cause(), "normal-release");
            }
        }
        String release =
                released.isEmpty() ? "" : RecordedStep.joinOptions("id: " + RecordedStep.valueOrList(released), cause);
        return step(setups.options(again), changes.options(several), release, rabs.isEmpty() ? cause : release);
    }

    private static boolean isIn(@Nullable Rab rab, Changes setups, Changes changes) {
        return rab != null && (setups.ids().contains(rab.id) || changes.ids().contains(rab.id));
    }

    private static @Nullable RecordedStep step(String setup, String modify, String release, String releaseAlone) {
        if (modify.isEmpty() && release.isEmpty()) {
            return setup.isEmpty() ? null : RecordedStep.of(StepKind.RAB_SETUP, setup);
        } else if (setup.isEmpty() && release.isEmpty()) {
            return RecordedStep.of(StepKind.RAB_MODIFY, modify);
        } else if (setup.isEmpty() && modify.isEmpty()) {
            return RecordedStep.of(StepKind.RAB_RELEASE, releaseAlone);
        }
        return RecordedStep.of(
                StepKind.RAB_ASSIGNMENT, part("setup", setup), part("modify", modify), part("release", release));
    }

    private static String part(String name, String options) {
        return options.isEmpty() ? "" : name + ": {" + options + "}";
    }

    /** Returns the cause of the first RAB that failed. */
    int onAssignmentResponse(RabAssignmentResponseIesDecoder ies, boolean wasModification) {
        int cause = Causes.NONE;
        for (int i = 0; ies.hasRabFailedList() && i < ies.rabFailedList().count(); i++) {
            RabFailedItemDecoder item = ies.rabFailedList().get(i).rabFailedItem();
            cause = cause == Causes.NONE ? Causes.read(item.cause()) : cause;
            Rab rab = find(item.rabId());
            if (rab != null && !wasModification) {
                rab.failed = true;
            }
        }
        return cause;
    }

    /** Returns whether the RNC's request can be a step. A cue cannot name a RAB, so there must be just one. */
    boolean onRncRequest(StepKind change) {
        boolean possible = count() == 1 && changeAskedByRnc == null;
        changeAskedByRnc = possible ? change : changeAskedByRnc;
        return possible;
    }

    /** Returns whether this step is the core's answer to what the RNC asked for, and forgets the RNC's request. */
    boolean takeAsAnswerToRnc(RecordedStep step) {
        boolean answers = step.kind() == changeAskedByRnc;
        changeAskedByRnc = null;
        return answers;
    }

    private @Nullable Rab find(int recordedId) {
        for (Rab rab : rabs) {
            if (rab.recordedId == recordedId) {
                return rab;
            }
        }
        return null;
    }

    private Rab add(int recordedId, String bearer) {
        int id = FIRST_ID_BY_DOMAIN[domain.ordinal()];
        while (isTaken(id)) {
            id++;
        }
        Rab rab = new Rab(recordedId, id, bearer);
        rabs.add(rab);
        return rab;
    }

    private boolean isTaken(int id) {
        for (Rab rab : rabs) {
            if (rab.id == id) {
                return true;
            }
        }
        return false;
    }
}
