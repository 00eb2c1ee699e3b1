package io.iuload.flow;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.UnexpectedMessages;
import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecordRing;
import io.iuload.metrics.MessageHistory;
import io.iuload.metrics.Meter;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** What is remembered of each flow for the reports: its last messages and, on request, its times. */
public final class FlowHistory {
    /** What a role knows of its flows, each a row of its table. */
    public interface Subjects {
        /** The position in the catalog under which the flow is reported. */
        int flowOf(int row);

        /** Packed as {@link Imsi} has it. */
        long imsi(int row);
    }

    /** The columns that only flow records need. */
    private record Times(LongColumn start, LongColumn waited, LongColumn slowest, Column slowestProcedure) {}

    private @Nullable Subjects subjects;
    private final Meter meter;
    private final NanoClock clock;
    private final LongColumn older;
    private final LongColumn newer;
    private final @Nullable Times times;

    public FlowHistory(Profile profile, Table ues, Meter meter, NanoClock clock) {

        this.meter = meter;
        this.clock = clock;
        older = ues.longColumn();
        newer = ues.longColumn();
        times = profile.reporting().flowRecords() == 0
                ? null
                : new Times(ues.longColumn(), ues.longColumn(), ues.longColumn(), ues.column());
    }

    /** Call before the run. */
    public void attach(Subjects known) {
        subjects = known;
    }

    public void onMessage(int ue, boolean sent, int route, DirectBuffer pdu, int offset, int length) {
        if (ue == NONE) {
            return;
        }
        MessageType type = UnexpectedMessages.typeOf(pdu, offset, length);
        long trail = newer.get(ue);
        older.set(ue, MessageHistory.carry(older.get(ue), trail));
        newer.set(ue, MessageHistory.push(trail, sent, Routes.peer(route), type));
    }

    /** Says whose the PDU is that has just been kept. */
    public void attribute(int ue) {
        Subjects flows = requireNonNull(subjects);
        meter.current().samples().attribute(flows.flowOf(ue), flows.imsi(ue), older.get(ue), newer.get(ue));
    }

    void onStart(int ue, long due) {
        if (times != null) {
            times.start.set(ue, due);
        }
    }

    boolean keepsTimes() {
        return times != null;
    }

    /** The second time is the part of the first that no later call will cover. */
    void onTimed(int ue, int procedure, long responseNanos, long ownNanos) {
        if (times != null) {
            times.waited.set(ue, times.waited.get(ue) + ownNanos);
            if (responseNanos > times.slowest.get(ue)) {
                times.slowest.set(ue, responseNanos);
                times.slowestProcedure.set(ue, procedure);
            }
        }
    }

    void onEnd(int ue, Count outcome, int cause) {
        if (times == null) {
            return;
        }
        Subjects flows = requireNonNull(subjects);
        FlowRecordRing ring = meter.flowRing();
        if (ring.claim(flows.flowOf(ue), flows.imsi(ue))) {
            ring.times(times.start.get(ue), clock.nanoTime(), times.waited.get(ue))
                    .slowest(times.slowestProcedure.get(ue), times.slowest.get(ue))
                    .commit(outcome, cause);
        } else {
            meter.current().increment(Count.FLOW_RECORDS_LOST);
        }
    }
}
