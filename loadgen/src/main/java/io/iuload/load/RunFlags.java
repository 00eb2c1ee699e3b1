package io.iuload.load;

import io.iuload.table.Padding;

/** What every worker reads in each duty cycle. {@link RunControl} pads it from behind. */
abstract class RunFlags extends Padding {
    static final long NOT_YET = Long.MIN_VALUE;

    volatile long start = NOT_YET;
    volatile int interrupts;
    volatile boolean linkFailed;
    volatile boolean aborted;
    volatile boolean stopped;
}
