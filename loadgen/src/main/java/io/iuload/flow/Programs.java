package io.iuload.flow;

import io.iuload.profile.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The compiled flows of one role. The profile's come first, in its order, and then any that the role adds. */
public final class Programs {
    /**
     * One compiled flow, in three parts.
     *
     * <pre>
     * | the profile's steps | tidy-up: ends calls and sessions | release: ends connections |
     * </pre>
     *
     * A flow that the end of the run cuts short goes on with the tidy-up, and one that fails with the release. A
     * tolerated cause ends it early, as a success.
     */
    static final class Program {
        final Step[] steps;
        final int tidyUp;
        final int release;
        final BitSet tolerated;

        Program(List<Step> steps, int tidyUp, int release, BitSet tolerated) {
            this.steps = steps.toArray(Step[]::new);
            this.tidyUp = tidyUp;
            this.release = release;
            this.tolerated = tolerated;
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private final List<Program> programs = new ArrayList<>();

    Step newStep(Domain domain) {
        Step step = new Step(steps.size() + 1, domain);
        steps.add(step);
        return step;
    }

    void add(Program program) {
        programs.add(program);
    }

    Program get(int program) {
        return programs.get(program);
    }

    Step step(int index) {
        return steps.get(index - 1);
    }

    int count() {
        return programs.size();
    }

    int stepCount() {
        return steps.size();
    }
}
