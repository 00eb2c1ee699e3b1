package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.location.LocationReporting;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.metrics.Outcome;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RelocationRequestAcknowledgeIesDecoder;
import io.iuload.table.Bits;
import org.jspecify.annotations.Nullable;

/**
 * A relocation as its source RNC sees it. One transaction spans the whole move on a connection, and another the
 * preparation. This class ends them both, whichever side decides the outcome.
 */
public final class Relocation implements CoreProcedure {
    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final IuRelease iuRelease;
    private final LocationReporting location;
    private final SourceChecks checks;
    private final RelocationCommands commands;

    private final Procedure procedure;
    private final Procedure preparation;

    /** Of the whole move's transaction: the source has sent Relocation Required. */
    private final Bits required;

    public Relocation(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Connections connections,
            IuRelease iuRelease,
            LocationReporting location,
            SourceChecks checks,
            RelocationCommands commands) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.iuRelease = iuRelease;
        this.location = location;
        this.checks = checks;
        this.commands = commands;
        procedure = definitions.procedure("relocation").onlyBySteps();
        procedure.guardWith(definitions.timer("relocation", "20s"), Causes.NO_ANSWER);
        preparation = definitions
                .procedure("relocation-preparation", ProcedureCode.RELOCATION_PREPARATION)
                .onlyBySteps();
        required = transactions.table().bits(1);
    }

    @Override
    public void register(Registry registry) {
        procedure.onTimeout(this::onTimeout);
        // The source's TRELOCprep guards the preparation, and so does the timer of the whole move.
        preparation.onTimeout(transactions::restartTimer);
        connections.onRelocationEndLost(this::onEndLost);
    }

    Procedure procedure() {
        return procedure;
    }

    Procedure preparation() {
        return preparation;
    }

    /** Returns the step that waits for a relocation on the connection, or that has begun one. */
    @Nullable
    Step step(int source) {
        int whole = source == NONE ? NONE : connections.transaction(procedure, source);
        return whole == NONE ? null : transactions.step(whole);
    }

    /** Whether the source has asked for a relocation that has not ended. */
    boolean isUnderWay(int source) {
        int whole = connections.transaction(procedure, source);
        return whole != NONE && required.get(whole) != 0;
    }

    /** The source has sent Relocation Required. */
    void begin(int source, @Nullable Step step) {
        int whole = connections.transaction(procedure, source);
        if (whole == NONE) {
            whole = signalling.await(procedure, step, source);
            if (step == null) {
                signalling.rememberStart(procedure, connections.ue(source));
            }
        }
        required.set(whole, 1);
        transactions.startClock(whole);
        signalling.await(preparation, step, source);
    }

    /** Relocation Command has been sent. */
    void onCommanded(int source) {
        int transaction = connections.transaction(preparation, source);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        }
    }

    void onCancelled(int source, int cause) {
        // When the other domain was refused, that is the cause, and cancelling this one is only its consequence.
        int refusal = checks.refusalOfOtherDomain(source);
        checks.onOutcome(source, true);
        fail(preparation, source, Outcome.FAILED, refusal != Causes.NONE ? refusal : cause);
        fail(procedure, source, Outcome.FAILED, refusal != Causes.NONE ? refusal : cause);
        releaseTarget(source);
    }

    void onAllocated(int source, int target, RelocationRequestAcknowledgeIesDecoder acknowledge) {
        commands.forward(source, target, acknowledge);
        onCommanded(source);
    }

    void onCompleted(int source, int target) {
        location.renew(source, target);
        checks.onOutcome(source, false);
        finish(source);
    }

    /** The UE has left the source, which is released. */
    void finish(int source) {
        int whole = connections.transaction(procedure, source);
        if (whole != NONE) {
            transactions.succeed(whole);
        }
        connections.unpair(source);
        iuRelease.release(source, CauseRadioNetwork.SUCCESSFUL_RELOCATION, null);
    }

    private void onEndLost(int connection, int cause) {
        int partner = connections.partner(connection);
        if (connections.isServing(connection)) {
            iuRelease.release(partner, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        } else {
            onTargetFailed(partner, Outcome.FAILED, cause);
        }
    }

    /** The source may be none. After the command the UE is nowhere, so the source is released too. */
    void onTargetFailed(int source, Outcome outcome, int cause) {
        if (source == NONE) {
            return;
        }
        connections.unpair(source);
        if (connections.transaction(preparation, source) != NONE) {
            if (outcome == Outcome.TIMED_OUT) {
                checks.onOutcome(source, false);
            }
            refuse(source, outcome, cause, CauseRadioNetwork.RELOCATION_FAILURE_IN_TARGET_CN_RNC_OR_TARGET_SYSTEM);
            return;
        }
        checks.onOutcome(source, false);
        if (!fail(procedure, source, outcome, cause)) {
            flows.fail(connections.ue(source), cause);
        }
        iuRelease.release(source, cause, null);
    }

    /** Sends Relocation Preparation Failure. */
    void refuse(int source, Outcome outcome, int cause, int causeToSend) {
        Causes.write(outbox.begin().relocationPreparationFailure().protocolIes().cause(), causeToSend);
        outbox.send(source);
        int late = checks.awaitedOtherDomain(source);
        Step step = transactions.step(connections.transaction(procedure, source));
        if (late != NONE && step != null && connections.transaction(procedure, late) == NONE) {
            // The step is not over before the other domain's half has come and been answered.
            signalling.await(procedure, step, late);
        }
        checks.onRefused(source, cause);
        fail(preparation, source, outcome, cause);
        fail(procedure, source, outcome, cause);
    }

    private boolean fail(Procedure part, int source, Outcome outcome, int cause) {
        int transaction = connections.transaction(part, source);
        return transaction != NONE && transactions.fail(transaction, outcome, cause);
    }

    private void onTimeout(int transaction) {
        int source = transactions.context(transaction);
        checks.onOutcome(source, false);
        fail(preparation, source, Outcome.TIMED_OUT, Causes.NO_ANSWER);
        transactions.timeOut(transaction);
        releaseTarget(source);
    }

    private void releaseTarget(int source) {
        int target = connections.partner(source);
        if (target != NONE) {
            iuRelease.release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }
}
