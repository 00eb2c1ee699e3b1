package io.iuload.run;

/** The last second of a run, over all workers. The 99th percentile is of the response times of all procedures. */
public record Progress(
        double seconds,
        double offeredPerSecond,
        double setUpPerSecond,
        double succeededPerSecond,
        long activeUes,
        long p99Nanos,
        long failedSoFar) {}
