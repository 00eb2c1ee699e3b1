package io.iuload.recording.capture;

import io.iuload.capture.CapturedConnection;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The steps of one UE in one domain so far. It follows the UE to its next connection when that is relocated. */
final class UeHistory {
    /** This bounds the memory of a connection that never falls silent. */
    static final int MAX_STEPS = 250;

    /** A longer gap comes from a clock that was set, or from a damaged time. */
    private static final long MAX_GAP_NANOS = TimeUnit.DAYS.toNanos(1);

    final Domain domain;
    final long startNanos;
    RecordedStep[] steps = new RecordedStep[8];

    /** Each gap runs from the end of the step before to the start of the step with the same index. */
    float[] gapSeconds = new float[8];

    int stepCount;

    /** The IMSI serves only to tie a page or a relocation to its connection. */
    long imsi = Imsi.NONE;

    /** This is about the serving connection. */
    boolean openedByCore;

    boolean secured;
    boolean reportsAreaChanges;
    boolean awaitsLocationReport;
    boolean finished;

    /** Its last step is in, and only the release remains. */
    boolean awaitsRelease;

    @Nullable
    CapturedConnection serving;

    @Nullable
    TrackedRabs rabs;

    RelocationMatcher.@Nullable Relocation relocation;

    private long idleSinceNanos;

    UeHistory(Domain domain, long startNanos) {
        this.domain = domain;
        this.startNanos = startNanos;
        idleSinceNanos = startNanos;
    }

    void add(RecordedStep step, long nanos) {
        if (stepCount == steps.length) {
            steps = Arrays.copyOf(steps, 2 * stepCount);
            gapSeconds = Arrays.copyOf(gapSeconds, 2 * stepCount);
        }
        gapSeconds[stepCount] = (float) (Math.min(MAX_GAP_NANOS, Math.max(0, nanos - idleSinceNanos)) / 1e9);
        steps[stepCount++] = step;
        onAnswer(nanos);
    }

    /** The time that the RNC took is no gap: in a replay it takes its own. */
    void onAnswer(long nanos) {
        idleSinceNanos = Math.max(idleSinceNanos, nanos);
    }

    /** Marks the latest step of one of these kinds as failed. */
    void markFailed(int cause, StepKind... kinds) {
        for (int i = stepCount - 1; i >= 0; i--) {
            if (Arrays.asList(kinds).contains(steps[i].kind())) {
                steps[i] = steps[i].withFailure(cause);
                return;
            }
        }
    }

    /** Removes a step, and gives the time before it to the next one. */
    void remove(int index) {
        if (index + 1 < stepCount) {
            gapSeconds[index + 1] += gapSeconds[index];
        }
        stepCount--;
        System.arraycopy(steps, index + 1, steps, index, stepCount - index);
        System.arraycopy(gapSeconds, index + 1, gapSeconds, index, stepCount - index);
    }

    /** Leaves out the steps of those kinds, but for the last, which ends the flow. */
    void removeAll(Predicate<StepKind> unwanted) {
        for (int i = stepCount - 2; i > 0; i--) {
            if (unwanted.test(steps[i].kind())) {
                remove(i);
            }
        }
    }

    TrackedRabs rabs() {
        if (rabs == null) {
            rabs = new TrackedRabs(domain);
        }
        return rabs;
    }

    boolean hasPacketRabs() {
        return domain == Domain.PS && rabs != null && rabs.count() > 0;
    }

    List<RecordedStep> stepList() {
        return List.of(Arrays.copyOf(steps, stepCount));
    }
}
