package io.iuload.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/** The core's memory for each held UE with one RAB: what a population of 1,000,000 takes more than one of 100,000. */
final class MemoryPerUe {
    private static final int FEW = 100_000;
    private static final int MANY = 1_000_000;

    private MemoryPerUe() {}

    static double bytesPerUe() {
        return (double) (bytes(MANY) - bytes(FEW)) / (MANY - FEW);
    }

    /** All that the core allocates, on the heap, which is where all its tables are. The UEs are then really set up. */
    private static long bytes(int ues) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        List<Long> marks = new ArrayList<>();
        Pair pair = new Pair(
                "flows: {call: {domain: cs, steps: [page, common-id, rab-setup: amr-12.2, hold: 1h, iu-release]}}\n"
                        + "load: [{population: " + ues + ", fill: unlimited, for: 1h}]",
                () -> marks.add(threads.getCurrentThreadAllocatedBytes()));
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < ues; i++) {
            pair.start();
        }
        long whileFilling = threads.getCurrentThreadAllocatedBytes() - before;
        pair.check(ues);
        return marks.get(1) - marks.get(0) + whileFilling;
    }
}
