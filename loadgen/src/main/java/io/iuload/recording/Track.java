package io.iuload.recording;

import io.iuload.capture.CapturedConnection;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.recording.Step.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The steps of one UE in one domain so far. It follows the UE to its next connection when that is relocated. */
final class Track {
    /** Bounds the memory of a connection that never falls silent. */
    static final int MAX_STEPS = 250;

    /** A longer gap comes from a clock that was set, or from a damaged time. */
    private static final long LONGEST_GAP = TimeUnit.DAYS.toNanos(1);

    final Domain domain;
    final long startNanos;
    Step[] steps = new Step[8];

    /** Seconds from the end of the step before to the start of this one. */
    float[] gaps = new float[8];

    int count;

    /** Only to tie a page or a relocation to its connection. */
    long imsi = Imsi.NONE;

    /** Whether the core opened the serving connection. */
    boolean coreCalled;

    boolean secured;
    boolean reporting;
    boolean awaitsReport;
    boolean finished;

    /** Its last step is in, and only the release remains. */
    boolean ending;

    @Nullable
    CapturedConnection serving;

    @Nullable
    Rabs rabs;

    Relocations.@Nullable Move move;

    private long restingSince;

    Track(Domain domain, long startNanos) {
        this.domain = domain;
        this.startNanos = startNanos;
        restingSince = startNanos;
    }

    void add(Step step, long nanos) {
        if (count == steps.length) {
            steps = Arrays.copyOf(steps, 2 * count);
            gaps = Arrays.copyOf(gaps, 2 * count);
        }
        gaps[count] = (float) (Math.min(LONGEST_GAP, Math.max(0, nanos - restingSince)) / 1e9);
        steps[count++] = step;
        answered(nanos);
    }

    /** The time that the RNC took is no gap: in a replay it takes its own. */
    void answered(long nanos) {
        restingSince = Math.max(restingSince, nanos);
    }

    /** The latest step of one of these kinds has failed. */
    void fail(int cause, Kind... kinds) {
        for (int i = count - 1; i >= 0; i--) {
            if (Arrays.asList(kinds).contains(steps[i].kind())) {
                steps[i] = steps[i].failed(cause);
                return;
            }
        }
    }

    /** The time before that step goes to the next one. */
    void remove(int index) {
        if (index + 1 < count) {
            gaps[index + 1] += gaps[index];
        }
        count--;
        System.arraycopy(steps, index + 1, steps, index, count - index);
        System.arraycopy(gaps, index + 1, gaps, index, count - index);
    }

    /** Leaves out the steps of those kinds, but for the last, which ends the flow. */
    void removeAll(Predicate<Kind> unwanted) {
        for (int i = count - 2; i > 0; i--) {
            if (unwanted.test(steps[i].kind())) {
                remove(i);
            }
        }
    }

    Rabs rabs() {
        if (rabs == null) {
            rabs = new Rabs(domain);
        }
        return rabs;
    }

    boolean hasPacketRabs() {
        return domain == Domain.PS && rabs != null && rabs.count() > 0;
    }

    List<Step> list() {
        return List.of(Arrays.copyOf(steps, count));
    }
}
