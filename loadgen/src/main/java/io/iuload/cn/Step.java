package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.table.Table;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One compiled step of a flow. */
final class Step {
    /** What the step does. The connection is the UE's in the step's domain, if it has one. */
    interface Action {
        void start(Step step, int ue, int connection);
    }

    /** What must be so before the step can start. */
    enum Needs {
        NOTHING,
        LINK,
        CONNECTION
    }

    /** From 1, so that a table's 0 is no step. */
    final int index;

    /** Causes that fail the procedure, but not the flow. */
    final BitSet despite = new BitSet();

    Domain domain;
    Needs needs = Needs.NOTHING;
    boolean waits = true;
    int expectedCause = Causes.NONE;

    /** The procedure that is to fail, where a cause is expected. */
    @Nullable
    Procedure primary;

    @Nullable
    IeOverrides overrides;

    @Nullable
    Fault fault;

    Action action = (step, ue, connection) -> {};

    private final CoreNetwork core;

    Step(CoreNetwork core, int index, Domain domain) {
        this.core = core;
        this.index = index;
        this.domain = domain;
    }

    /** Sends the outbox as the profile would have it. */
    void send(int connection) {
        edit(core.connections.ue(connection), connection);
        if (fault != null) {
            fault.inject(this, connection);
        }
        core.outbox.send(connection);
    }

    void sendUnitData(int ue, int route) {
        edit(ue, Table.NONE);
        core.history.onMessage(ue, true, route, core.outbox.buffer(), 0, core.outbox.length());
        int loss = core.outbox.sendUnitData(route);
        if (loss != Causes.NONE) {
            core.transactions.failConnectionless(ue, this, loss);
            core.flows.fail(ue, loss);
        }
    }

    void edit(int ue, int connection) {
        if (overrides != null && overrides.changesMeaning() && connection != Table.NONE) {
            core.inbox.excuse(connection);
        }
        if (overrides != null && !overrides.apply(core.outbox)) {
            core.flows.fail(ue, Causes.TOO_LONG);
        }
    }
}
