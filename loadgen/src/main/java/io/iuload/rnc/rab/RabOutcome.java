package io.iuload.rnc.rab;

import io.iuload.iu.Causes;
import io.iuload.table.Table;

/** What has become of one RAB, for a RAB Assignment Response. Instances belong to {@link RabOutcomes}, which reuses them. */
public final class RabOutcome {
    /** The list of the response in which the RAB is reported. */
    public enum Kind {
        SET_UP_OR_MODIFIED,
        RELEASED,
        QUEUED,
        FAILED,
        RELEASE_FAILED
    }

    Kind kind = Kind.FAILED;
    int id;
    int rab;
    int cause;
    boolean reportsTransport;
    boolean reportsVolume;
    boolean reportsSequenceNumbers;
    long sequenceNumbers;

    public Kind kind() {
        return kind;
    }

    public int id() {
        return id;
    }
    /** Returns the row of a RAB that was set up or modified, and otherwise {@link Table#NONE}. */
    public int rab() {
        return rab;
    }
    /** Returns the cause of a failure, and otherwise {@link Causes#NONE}. */
    public int cause() {
        return cause;
    }

    public void setCause(int newCause) {
        cause = newCause;
    }

    public void omitTransport() {
        reportsTransport = false;
    }
}
