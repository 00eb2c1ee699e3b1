package io.iuload.run;

/** The last second of a run, over all workers. The 99th percentile is of the response times of all procedures. */
public record Progress(
        double seconds, double offered, double setUp, double succeeded, long activeUes, long p99Nanos, long failed) {}
