package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Column;
import java.util.List;

/** The step {@code serve}: the core does what the UE asks for, with the RABs that this takes, until the UE is done. */
final class Service {
    private static final int SERVING = 1;
    /** The step ends as soon as a call or a context is up. */
    private static final int UNTIL_ACTIVE = 2;
    /** The UE will ask for no more. */
    private static final int FINISHED = 4;
    /** Nothing has come since the step began to wait. */
    private static final int QUIET = 8;

    private final CoreNetwork core;
    private final NasLayer nas;
    private final Column flags;
    private final long idleNanos;

    Service(CoreNetwork core, NasLayer nas) {
        this.core = core;
        this.nas = nas;
        flags = core.ues.table.column();
        idleNanos = core.timer("idle", "10s");
        core.compiler.add("serve", "bearer", this::parse);
    }

    private Step.Action parse(StepReader reader) {
        int bearer = reader.bearer(
                reader.options.get("bearer", reader.domain() == Domain.CS ? "amr-12.2" : "interactive-384k"), true);
        reader.needsConnection();
        int mode = reader.options
                        .get("until", "done")
                        .word("value", List.of("done", "active"))
                        .equals("active")
                ? UNTIL_ACTIVE
                : 0;
        reader.scope.addRab(
                reader.domain(), reader.domain() == Domain.CS ? CallControl.RAB_ID : SessionManagement.FIRST_NSAPI);
        reader.scope.doubt();
        return (step, ue, connection) -> {
            flags.raise(ue, SERVING | mode);
            if (proceed(step, ue, connection, bearer)) {
                core.flows.again(ue);
            } else {
                flags.lower(ue, SERVING | UNTIL_ACTIVE | QUIET);
            }
        };
    }

    /** Returns whether the step goes on. */
    private boolean proceed(Step step, int ue, int connection, int bearer) {
        boolean cs = step.domain == Domain.CS;
        if (cs ? nas.calls.proceed(step, connection, bearer) : nas.sessions.proceed(step, connection, bearer)) {
            return true;
        }
        boolean active = cs ? nas.calls.isInCall(ue) : core.rabs.first(connection) != NONE;
        if (active && flags.has(ue, UNTIL_ACTIVE)) {
            return false;
        }
        if (!flags.has(ue, FINISHED) && (active || !flags.has(ue, QUIET))) {
            flags.raise(ue, QUIET);
            core.flows.pause(ue, idleNanos);
            return true;
        }
        if (flags.has(ue, UNTIL_ACTIVE)) {
            // The steps that follow are for a call or a context, and there is none.
            core.flows.end(ue);
        }
        return false;
    }

    boolean isServing(int ue) {
        return flags.has(ue, SERVING);
    }

    void assign(Step step, int connection, int rabId, int bearer) {
        RabAssignment procedure = core.procedures.rabAssignment;
        procedure.request.clear().configure(rabId, bearer);
        procedure.start(step, connection, procedure.request);
    }

    /** The UE has asked for something, which waits for this step if another is running. */
    void onRequest(int connection) {
        int ue = core.connections.ue(connection);
        flags.lower(ue, QUIET | FINISHED);
        if (isServing(ue)) {
            core.flows.resume(ue);
        }
    }

    void expectNothing(int ue) {
        flags.raise(ue, FINISHED);
    }

    /** The UE has hung up or detached. Any other step than this one has then lost its purpose. */
    void onFinished(int connection) {
        int ue = core.connections.ue(connection);
        expectNothing(ue);
        if (isServing(ue)) {
            core.flows.resume(ue);
        } else {
            core.flows.end(ue);
        }
    }

    /** Returns whether this Iu Release Request is how a UE leaves that has nothing going on. Its flow then ends well. */
    boolean takesLeave(int connection, int cause) {
        int ue = core.connections.ue(connection);
        boolean orderly = !nas.calls.isInCall(ue)
                && (cause == CauseRadioNetwork.USER_INACTIVITY
                        || cause == CauseRadioNetwork.RELEASE_DUE_TO_UE_GENERATED_SIGNALLING_CONNECTION_RELEASE);
        if (orderly) {
            core.flows.end(ue);
        }
        return orderly;
    }
}
