package io.iuload.flow;

import io.iuload.iu.Causes;
import io.iuload.metrics.Meter;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import java.util.function.IntConsumer;

/**
 * Something that is counted under a name in the results. Each run of it that waits for the peer is a transaction, which
 * has a timer. The three handlers each take a transaction, and are set while the role is being put together.
 */
public final class Procedure {
    /** The code of what the protocol has no number for, such as a whole relocation. */
    public static final int NO_CODE = -1;

    /** Hears that the peer has refused the request, or answered with a message that must not be acted on. */
    public interface ErrorHandler {
        void onProtocolError(int transaction, int cause);
    }

    final int number;
    final int catalogIndex;

    IntConsumer timeoutHandler;
    IntConsumer endHandler = transaction -> {};

    boolean countedOnly;
    boolean needsStep;

    private final String name;
    private final int code;
    private final Meter meter;
    private ErrorHandler errorHandler;
    private long timeoutNanos;
    private int timeoutCause = Causes.NO_ANSWER;

    Procedure(String name, int code, int number, long timeoutNanos, Transactions transactions, Meter meter) {
        this.name = name;
        this.code = code;
        this.number = number;
        this.timeoutNanos = timeoutNanos;
        this.meter = meter;
        catalogIndex = meter.catalog().procedure(name);
        timeoutHandler = transactions::timeOut;
        errorHandler = transactions::fail;
    }

    /** This end waits for no answer in it, so {@code check} warns of a threshold on its latency. */
    public Procedure countedOnly() {
        countedOnly = true;
        return this;
    }

    /** It runs only where a step leads to it, so {@code check} warns of a threshold on it if none does. */
    public Procedure onlyBySteps() {
        needsStep = true;
        return this;
    }

    /** For a procedure that has a timer of its own, in place of {@code answer}. */
    public void guardWith(long nanos, int cause) {
        timeoutNanos = nanos;
        timeoutCause = cause;
    }

    /** By default the transaction ends as timed out. The handler must end it too, or restart its timer. */
    public void onTimeout(IntConsumer handler) {
        timeoutHandler = handler;
    }

    /** By default the transaction fails with the cause. */
    public void onProtocolError(ErrorHandler handler) {
        errorHandler = handler;
    }

    /** The handler is called however the transaction ends, while its row is still there. */
    public void onEnd(IntConsumer handler) {
        endHandler = handler;
    }

    public void reportProtocolError(int transaction, int cause) {
        errorHandler.onProtocolError(transaction, cause);
    }

    /** Counts a run that takes one message, and so no time. */
    public void count() {
        count(Outcome.SUCCEEDED, Causes.NONE);
    }

    /** The same for one that the peer has started, with the cause that it gave. */
    public void countStarted(int cause) {
        count(Outcome.SUCCEEDED, cause);
    }

    /** The same with an outcome. */
    public void count(Outcome outcome, int cause) {
        ProcedureStats stats = meter.current().procedure(catalogIndex);
        stats.attempt();
        stats.end(outcome, cause);
    }

    /** Counts a success that belongs to no flow, and so was due when it began. */
    public void countTimed(long elapsedNanos) {
        count();
        meter.current().procedure(catalogIndex).recordTimes(elapsedNanos, elapsedNanos);
    }

    public String name() {
        return name;
    }

    public int code() {
        return code;
    }

    public long timeoutNanos() {
        return timeoutNanos;
    }

    public int timeoutCause() {
        return timeoutCause;
    }
}
