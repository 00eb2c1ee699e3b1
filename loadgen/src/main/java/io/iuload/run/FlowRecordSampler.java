package io.iuload.run;

import io.iuload.metrics.FlowRecord;
import io.iuload.results.NotableFlows;
import io.iuload.results.queue.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Bounds the records of flows: all of them up to a number, and after that the notable ones of each interval. */
final class FlowRecordSampler {
    private static final int BATCH_SIZE = 500;

    private final Consumer<Entry> writer;
    private final List<FlowRecord> batch = new ArrayList<>();
    private NotableFlows notable = new NotableFlows();
    private long leftToKeepAll;

    FlowRecordSampler(long limit, Consumer<Entry> writer) {
        this.writer = writer;
        leftToKeepAll = limit;
    }

    void add(FlowRecord flow) {
        if (leftToKeepAll == 0) {
            notable.add(flow);
            return;
        }
        leftToKeepAll--;
        batch.add(flow);
        if (batch.size() == BATCH_SIZE) {
            flush();
        }
    }

    void flush() {
        batch.addAll(notable.all());
        if (!batch.isEmpty()) {
            writer.accept(new Entry.Flows(List.copyOf(batch)));
        }
        batch.clear();
        notable = new NotableFlows();
    }
}
