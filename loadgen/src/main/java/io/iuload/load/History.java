package io.iuload.load;

import static io.iuload.table.Table.NONE;
import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRing;
import io.iuload.metrics.Trail;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** What is remembered of each flow for the reports: its last messages and, on request, its times. */
public final class History {
    /** What a role knows of its flows, each a row of its table. */
    public interface Flows {
        /** Its position in the catalog. */
        int flowOf(int row);

        /** Packed. */
        long imsi(int row);
    }

    /** The columns that only flow records need. */
    private record Times(LongColumn start, LongColumn waited, LongColumn slowest, Column slowestProcedure) {}

    private static final MessageKind[] KINDS = MessageKind.values();

    private final Flows flows;
    private final Role role;
    private final NanoClock clock;
    private final LongColumn older;
    private final LongColumn newer;
    private final @Nullable Times times;

    public History(Profile profile, Table ues, Flows flows, Role role, NanoClock clock) {
        this.flows = flows;
        this.role = role;
        this.clock = clock;
        older = ues.longColumn();
        newer = ues.longColumn();
        times = profile.reporting().flowRecords() == 0
                ? null
                : new Times(ues.longColumn(), ues.longColumn(), ues.longColumn(), ues.column());
    }

    /** Routes are numbered by RNC, and then by domain. */
    public void onMessage(int ue, boolean sent, int route, DirectBuffer pdu, int offset, int length) {
        if (ue == NONE) {
            return;
        }
        int head = length < 2 ? -1 : pdu.getChar(offset, BIG_ENDIAN);
        int kind = head >>> 13;
        MessageType type = kind < KINDS.length ? MessageType.of(KINDS[kind], head & 0xFF) : MessageType.UNKNOWN;
        long trail = newer.get(ue);
        older.set(ue, Trail.carry(older.get(ue), trail));
        newer.set(ue, Trail.push(trail, sent, route / Domain.COUNT, type));
    }

    /** Says whose the PDU is that has just been kept. */
    public void attribute(int ue) {
        role.meter().current().samples().attribute(flows.flowOf(ue), flows.imsi(ue), older.get(ue), newer.get(ue));
    }

    public void onStart(int ue, long due) {
        if (times != null) {
            times.start.set(ue, due);
        }
    }

    public void onTimed(int ue, int procedure, long responseNanos) {
        if (times != null && ue != NONE) {
            times.waited.set(ue, times.waited.get(ue) + responseNanos);
            if (responseNanos > times.slowest.get(ue)) {
                times.slowest.set(ue, responseNanos);
                times.slowestProcedure.set(ue, procedure);
            }
        }
    }

    public void onEnd(int ue, Count outcome, int cause) {
        if (times == null) {
            return;
        }
        FlowRing ring = role.meter().flowRing();
        if (ring.claim(flows.flowOf(ue), flows.imsi(ue))) {
            ring.times(times.start.get(ue), clock.nanoTime(), times.waited.get(ue))
                    .slowest(times.slowestProcedure.get(ue), times.slowest.get(ue))
                    .commit(outcome, cause);
        } else {
            role.meter().current().increment(Count.FLOW_RECORDS_LOST);
        }
    }
}
