package io.iuload.flow;

import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One instruction of a program. A step of the profile compiles to one of these or to several. It is filled in while the
 * profile is compiled, and only read after that.
 */
public final class Step {
    /** What the step does. The context is the flow's in the step's domain: see {@link FlowRole#contextOf}. */
    public interface Action {
        void start(Step step, int flow, int context);
    }

    /** Whether the step has anything to do. If not, it is passed over. */
    public interface Condition {
        boolean holds(int flow, int context);
    }

    /** What must be there before the step can start. */
    public enum Needs {
        NOTHING,
        /** Room on the link. */
        LINK,
        /** That, and a connection of the flow's in the step's domain. */
        CONNECTION
    }

    private static final int NO_PLACE = -1;

    /** From 1, so that a table's 0 is no step. */
    private final int index;

    private final BitSet despite = new BitSet();
    private Domain domain;
    private Needs needs = Needs.NOTHING;
    private @Nullable Condition condition;
    private Action action = (step, flow, context) -> {};
    private @Nullable Procedure primary;
    private boolean waits = true;
    private int expectedCause = Causes.NONE;
    private int continueAt = NO_PLACE;

    Step(int index, Domain domain) {
        this.index = index;
        this.domain = domain;
    }

    public Step in(Domain where) {
        domain = where;
        return this;
    }

    public Step needing(Needs what) {
        needs = what;
        return this;
    }

    public Step onlyIf(Condition needed) {
        condition = needed;
        return this;
    }

    public Step does(Action what) {
        action = what;
        return this;
    }

    /** The procedure that the step is for. Its success is a failure where the profile expects a cause. */
    public Step isFor(@Nullable Procedure procedure) {
        primary = procedure;
        return this;
    }

    /** For a failure that the step's own options ask for. */
    public Step expecting(int cause) {
        expectedCause = cause;
        return this;
    }

    /**
     * Reads {@code wait}, {@code expect} and {@code despite}. An instruction that only leads up to the step's procedure
     * always waits, as the next one needs its answer.
     */
    public Step readOutcomeOptions(Options options) {
        waits = options.flag("wait", true) || primary == null;
        options.find("expect").ifPresent(node -> expectedCause = Causes.parse(node));
        despite.or(Causes.parseAll(options.get("despite", "")));
        return this;
    }

    /** After a failure that the profile foresees, the flow goes on at that place and not with the next instruction. */
    public Step afterForeseenFailureGoTo(int place) {
        continueAt = place;
        return this;
    }

    public int index() {
        return index;
    }

    public Domain domain() {
        return domain;
    }

    public Needs needs() {
        return needs;
    }

    public @Nullable Procedure primary() {
        return primary;
    }

    /** Whether the flow waits for the step's transactions. */
    public boolean waits() {
        return waits;
    }

    boolean isNeeded(int flow, int context) {
        return condition == null || condition.holds(flow, context);
    }

    void start(int flow, int context) {
        action.start(this, flow, context);
    }

    boolean expects(int cause) {
        return expectedCause == cause;
    }

    boolean expectsFailureOf(Procedure procedure) {
        return expectedCause != Causes.NONE && procedure.equals(primary);
    }

    boolean goesOnDespite(int cause) {
        return despite.get(cause);
    }

    /** A negative place means the next instruction. */
    int placeAfterForeseenFailure() {
        return continueAt;
    }
}
