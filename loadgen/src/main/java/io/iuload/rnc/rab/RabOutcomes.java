package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.rnc.rab.RabOutcome.Kind;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import java.util.Arrays;

/** Gathers the outcomes for one RAB Assignment Response, and hands them to a sender. One instance is reused. */
public final class RabOutcomes {
    /** Turns outcomes into a response. */
    public interface Sender {
        /** There is at least one outcome. */
        void send(int connection, RabOutcomes outcomes);
    }

    public static final int CAPACITY = 256;

    private final Rabs rabs;
    private final Sender sender;
    private final RabOutcome[] outcomes = new RabOutcome[CAPACITY];
    private int size;

    public RabOutcomes(Rabs rabs, Sender sender) {
        this.rabs = rabs;
        this.sender = sender;
        Arrays.setAll(outcomes, i -> new RabOutcome());
    }

    void addConfigured(int rab, boolean modified) {
        RabOutcome outcome = add(Kind.SET_UP_OR_MODIFIED, rabs.id(rab));
        outcome.rab = rab;
        outcome.reportsTransport = !modified;
        outcome.reportsVolume = modified && rabs.is(rab, Flag.REPORTS_VOLUME);
    }
    /** Call this before the RAB's row is freed. */
    void addReleased(int rab) {
        RabOutcome outcome = add(Kind.RELEASED, rabs.id(rab));
        outcome.reportsVolume = rabs.is(rab, Flag.REPORTS_VOLUME);
        outcome.reportsSequenceNumbers = rabs.is(rab, Flag.RELEASE_REQUESTED);
        outcome.sequenceNumbers = rabs.sequenceNumbers(rab);
    }

    void addQueued(int id) {
        add(Kind.QUEUED, id);
    }

    public void addFailed(int id, int cause) {
        add(Kind.FAILED, id).cause = cause;
    }

    void addReleaseFailed(int id, int cause) {
        add(Kind.RELEASE_FAILED, id).cause = cause;
    }

    private RabOutcome add(Kind kind, int id) {
        RabOutcome outcome = outcomes[size++];
        outcome.kind = kind;
        outcome.id = id;
        outcome.rab = NONE;
        outcome.cause = Causes.NONE;
        return outcome;
    }

    public int size() {
        return size;
    }

    public RabOutcome get(int index) {
        return outcomes[index];
    }

    public void removeLast() {
        size--;
    }

    int count(Kind kind) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            count += outcomes[i].kind == kind ? 1 : 0;
        }
        return count;
    }
    /** Sends the outcomes, if there are any, and forgets them. */
    public void send(int connection) {
        if (size > 0) {
            sender.send(connection, this);
            size = 0;
        }
    }
}
