package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRing;
import io.iuload.metrics.Trail;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** What is remembered of each flow for the reports: its last messages and, on request, its times. */
final class History {
    /** The columns that only flow records need. */
    private record Times(LongColumn start, LongColumn waited, LongColumn slowest, Column slowestProcedure) {}

    private static final MessageKind[] KINDS = MessageKind.values();

    private final Core core;
    private final LongColumn older;
    private final LongColumn newer;
    private final @Nullable Times times;

    History(Core core) {
        this.core = core;
        Table ues = core.ues.table;
        older = ues.longColumn();
        newer = ues.longColumn();
        times = core.profile.reporting().flowRecords() == 0
                ? null
                : new Times(ues.longColumn(), ues.longColumn(), ues.longColumn(), ues.column());
    }

    void onMessage(int ue, boolean sent, int route, DirectBuffer pdu, int offset, int length) {
        if (ue == NONE) {
            return;
        }
        int kind = length < 2 ? KINDS.length : (pdu.getByte(offset) & 0xFF) >>> 5;
        MessageType type =
                kind < KINDS.length ? MessageType.of(KINDS[kind], pdu.getByte(offset + 1) & 0xFF) : MessageType.UNKNOWN;
        long trail = newer.get(ue);
        older.set(ue, Trail.carry(older.get(ue), trail));
        newer.set(ue, Trail.push(trail, sent, Core.rncOf(route), type));
    }

    /** Says whose the PDU is that has just been kept. */
    void attribute(int ue) {
        core.stats().samples().attribute(core.flows.flowOf(ue), core.ues.imsi.get(ue), older.get(ue), newer.get(ue));
    }

    void onStart(int ue, long due) {
        if (times != null) {
            times.start.set(ue, due);
        }
    }

    void onTimed(int ue, Procedure procedure, long responseNanos) {
        if (times != null && ue != NONE) {
            times.waited.set(ue, times.waited.get(ue) + responseNanos);
            if (responseNanos > times.slowest.get(ue)) {
                times.slowest.set(ue, responseNanos);
                times.slowestProcedure.set(ue, procedure.index);
            }
        }
    }

    void onEnd(int ue, Count outcome, int cause) {
        if (times == null) {
            return;
        }
        FlowRing ring = core.meter().flowRing();
        if (ring.claim(core.flows.flowOf(ue), core.ues.imsi.get(ue))) {
            ring.times(times.start.get(ue), core.now(), times.waited.get(ue))
                    .slowest(times.slowestProcedure.get(ue), times.slowest.get(ue))
                    .commit(outcome, cause);
        } else {
            core.stats().increment(Count.FLOW_RECORDS_LOST);
        }
    }
}
