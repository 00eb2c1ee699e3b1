package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Flows;
import io.iuload.flow.Step;
import io.iuload.profile.Domain;
import java.util.List;

/** The step {@code serve}: the core does what the UE asks for, with the RABs that this takes, until the UE is done. */
final class ServeStep implements CoreProcedure {
    private final Flows flows;
    private final Rabs rabs;
    private final ServiceState service;
    private final SessionManagement sessions;
    private final CallControl calls;

    private final long idleNanos;

    ServeStep(
            Definitions definitions,
            Flows flows,
            Rabs rabs,
            ServiceState service,
            SessionManagement sessions,
            CallControl calls) {
        this.flows = flows;
        this.rabs = rabs;
        this.service = service;
        this.sessions = sessions;
        this.calls = calls;
        idleNanos = definitions.timer("idle", "10s");
    }

    @Override
    public void register(Registry registry) {
        NasStep.SERVE.register(registry, this::parse);
    }

    private Step.Action parse(StepReader reader) {
        int bearer = reader.bearer(
                reader.options().get("bearer", reader.domain() == Domain.CS ? "amr-12.2" : "interactive-384k"), true);
        reader.needsConnection();
        calls.declareProcedures(reader);
        boolean untilActive = reader.options()
                .get("until", "done")
                .word("value", List.of("done", "active"))
                .equals("active");
        reader.scope()
                .addRab(
                        reader.domain(),
                        reader.domain() == Domain.CS ? CallControl.RAB_ID : SessionManagement.FIRST_NSAPI);
        reader.scope().mayLoseConnections();
        return (step, ue, connection) -> {
            service.beginServing(ue);
            if (proceed(step, ue, connection, bearer, untilActive)) {
                flows.repeatStep(ue);
            } else {
                service.endServing(ue);
            }
        };
    }

    /** Returns whether the step goes on. With {@code untilActive} it ends as soon as a call or a context is up. */
    private boolean proceed(Step step, int ue, int connection, int bearer, boolean untilActive) {
        boolean cs = step.domain() == Domain.CS;
        if (cs ? calls.proceed(step, connection, bearer) : sessions.proceed(step, connection, bearer)) {
            return true;
        }
        boolean active = cs ? calls.isInCall(ue) : rabs.first(connection) != NONE;
        if (active && untilActive) {
            return false;
        }
        if (service.awaitRequest(ue, active, idleNanos)) {
            return true;
        }
        if (untilActive) {
            // The steps that follow are for a call or a context, and there is none.
            flows.end(ue);
        }
        return false;
    }
}
