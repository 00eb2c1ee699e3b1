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
    ALLOCATED_BYTES,
    /** Of the planned flows, those that the peer started and the generator only answered. */
    ANSWERED,
    /** The time in which a worker had something to do. */
    BUSY_NANOS,
    /** Records of flows that the recorder had no room for. */
    FLOW_RECORDS_LOST,
    /** Flows that got through their set-up, whatever became of them afterwards. */
    SET_UP,
    /** Workers that could not reach their peer when the run ended. */
    LINK_DOWN_AT_END;

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
