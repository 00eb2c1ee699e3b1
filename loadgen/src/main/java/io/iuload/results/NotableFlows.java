package io.iuload.results;

import io.iuload.metrics.FlowRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** The slowest of some flows, by how long they waited for the peer, and the first that failed. */
public final class NotableFlows {
    private static final Comparator<FlowRecord> BY_WAIT = Comparator.comparingLong(FlowRecord::waitedNanos);
    private static final int MAX_KEPT = 20;

    private final PriorityQueue<FlowRecord> slowest = new PriorityQueue<>(BY_WAIT);
    private final List<FlowRecord> failed = new ArrayList<>();

    public void add(FlowRecord flow) {
        if (flow.hasFailed() && failed.size() < MAX_KEPT) {
            failed.add(flow);
        }
        slowest.add(flow);
        if (slowest.size() > MAX_KEPT) {
            slowest.remove();
        }
    }

    public List<FlowRecord> slowest() {
        return slowest.stream().sorted(BY_WAIT.reversed()).toList();
    }

    public List<FlowRecord> failed() {
        return failed;
    }

    /** Returns the failed and the slowest flows, each once. */
    public List<FlowRecord> all() {
        return Stream.concat(failed.stream(), slowest.stream()).distinct().toList();
    }
}
