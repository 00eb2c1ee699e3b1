package io.iuload.recording;

import io.iuload.profile.Domain;
import io.iuload.recording.Step.Kind;
import java.util.Arrays;
import java.util.List;

/** The connections that had the same steps. */
final class Shape {
    /** What connections must share to be of one shape. */
    record Key(Domain domain, List<Step> steps) {
        Key outline() {
            return new Key(domain, steps.stream().map(Step::outline).toList());
        }
    }

    final int index;
    final Key key;
    final Gap[] gaps;
    long count;

    Shape(int index, Key key) {
        this.index = index;
        this.key = key;
        gaps = new Gap[key.steps().size()];
        Arrays.setAll(gaps, i -> new Gap());
    }

    void add(float[] seconds) {
        count++;
        for (int i = 0; i < gaps.length; i++) {
            gaps[i].add(seconds[i]);
        }
    }

    void add(Shape other) {
        count += other.count;
        for (int i = 0; i < gaps.length; i++) {
            gaps[i].add(other.gaps[i]);
        }
    }

    List<Step> steps() {
        return key.steps();
    }

    boolean isCut() {
        return has(Kind.CUT);
    }

    /** From how it began, its first bearer and what else happened. What NAS did is not told, even here. */
    String name() {
        Kind first = steps().get(0).kind();
        if (first == Kind.UNANSWERED) {
            return key.domain() + "-unanswered-page";
        }
        String bearer = steps().stream()
                .flatMap(step -> step.bearers().stream())
                .findFirst()
                .orElse("signalling");
        return key.domain() + "-" + Words.of(first) + "-" + bearer
                + (has(Kind.RAB_MODIFY) ? "-modified" : "")
                + (has(Kind.RELOCATE) ? "-relocated" : "")
                + (has(Kind.RELOCATE_OUT) ? "-left" : "")
                + (steps().stream().anyMatch(Step::hasFailed) ? "-failed" : "")
                + (isCut() ? "-cut" : "");
    }

    private boolean has(Kind kind) {
        return steps().stream().anyMatch(step -> step.kind() == kind);
    }
}
