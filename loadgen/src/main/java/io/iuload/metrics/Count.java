package io.iuload.metrics;

import java.util.Locale;

/** The counters that every run has. Their keys are part of the queue's format. */
public enum Count {
    PLANNED,
    NOT_STARTED,
    SUCCEEDED,
    FAILED,
    UNFINISHED,
    SENT,
    RECEIVED,
    /** PDUs that no procedure was waiting for: late, duplicate or out of place. */
    UNEXPECTED,
    /** Steps that had to wait for a full link. */
    BACK_PRESSURED,
    /** Times that one of the generator's own tables had no row left. */
    TABLE_FULL,
    ALLOCATED_BYTES;

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
