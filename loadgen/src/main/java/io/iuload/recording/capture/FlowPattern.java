package io.iuload.recording.capture;

import io.iuload.profile.Domain;
import io.iuload.recording.ProfileText;
import java.util.Arrays;
import java.util.List;

/** A sequence of steps, with the number and the gaps of the connections that had it. */
public final class FlowPattern {
    /** What connections must have in common to be of one pattern. */
    record Key(Domain domain, List<RecordedStep> steps) {
        Key withoutNasSizes() {
            return new Key(
                    domain, steps.stream().map(RecordedStep::withoutNasSize).toList());
        }
    }

    private final int index;
    final Key key;
    final GapStatistics[] gaps;
    private long count;

    FlowPattern(int index, Key key) {
        this.index = index;
        this.key = key;
        gaps = new GapStatistics[key.steps().size()];
        Arrays.setAll(gaps, i -> new GapStatistics());
    }

    void add(float[] gapSeconds) {
        count++;
        for (int i = 0; i < gaps.length; i++) {
            gaps[i].add(gapSeconds[i]);
        }
    }

    void add(FlowPattern other) {
        count += other.count;
        for (int i = 0; i < gaps.length; i++) {
            gaps[i].add(other.gaps[i]);
        }
    }

    public int index() {
        return index;
    }

    public long connectionCount() {
        return count;
    }

    public Domain domain() {
        return key.domain();
    }

    public GapStatistics gapBefore(int step) {
        return gaps[step];
    }

    public List<RecordedStep> steps() {
        return key.steps();
    }

    boolean isCut() {
        return has(StepKind.CUT);
    }

    /**
     * Makes a name from how the flow began, its first bearer and what else happened. It tells nothing of what NAS did.
     */
    public String name() {
        StepKind first = steps().get(0).kind();
        if (first == StepKind.UNANSWERED) {
            return key.domain() + "-unanswered-page";
        }
        String bearer = steps().stream()
                .flatMap(step -> step.bearerNames().stream())
                .findFirst()
                .orElse("signalling");
        return key.domain() + "-" + ProfileText.keyword(first) + "-" + bearer
                + (has(StepKind.RAB_MODIFY) ? "-modified" : "")
                + (has(StepKind.RELOCATE) ? "-relocated" : "")
                + (has(StepKind.RELOCATE_OUT) ? "-left" : "")
                + (steps().stream().anyMatch(RecordedStep::hasFailed) ? "-failed" : "")
                + (isCut() ? "-cut" : "");
    }

    private boolean has(StepKind kind) {
        return steps().stream().anyMatch(step -> step.kind() == kind);
    }
}
