package io.iuload.metrics;

import java.util.Locale;

/** How a procedure ended. Their keys are part of the queue's format. */
public enum Outcome {
    SUCCEEDED,
    FAILED,
    TIMED_OUT,
    /** Its flow or the run ended before the procedure did. */
    UNFINISHED;

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
