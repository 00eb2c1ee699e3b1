package io.iuload.ue;

import io.iuload.flow.Step;
import io.iuload.flow.Timers;
import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import java.util.List;
import java.util.Optional;

/** Compiles {@code iu-release-request}, and the releases that come before and after other steps. */
final class ReleaseSteps {
    private final ProgramBuilder program;
    private final UeDomainContexts contexts;
    private final Requests requests;
    private final UeProcedures procedures;
    private final IuRelease release;
    private final long timeoutNanos;

    ReleaseSteps(
            ProgramBuilder program,
            UeDomainContexts contexts,
            Requests requests,
            UeProcedures procedures,
            IuRelease release,
            Timers timers) {
        this.program = program;
        this.contexts = contexts;
        this.requests = requests;
        this.procedures = procedures;
        this.release = release;
        timeoutNanos = timers.nanos("release", "10s");
    }

    void parseReleaseRequest(Options options) {
        Optional<Domain> only = options.find("domain").map(node -> node.oneOf(Domain.class));
        Optional<Integer> given = options.find("cause").map(Causes::parseRanap);
        for (Domain domain : only.map(List::of).orElse(List.of(Domain.values()))) {
            int cause = given.orElse(IuRelease.usualCause(domain));
            Step request = program.emit(domain, (step, flow, context) -> {
                        if (!requests.deferStep(context, procedures.releaseRequest)) {
                            release.request(step, context, cause);
                        }
                    })
                    .onlyIf(contexts::isOwnedBy);
            program.readOutcomeOptions(options, procedures.releaseRequest, request);
        }
    }

    /** After this the flow has no connection in the domain. Requests on it get their answers first. */
    void emitRelease(Domain domain) {
        emitReleaseIfFinished(domain);
        int cause = IuRelease.usualCause(domain);
        program.emit(domain, (step, flow, context) -> {
                    if (!requests.deferStep(context, null)) {
                        release.request(step, context, cause);
                    }
                })
                .onlyIf(contexts::isOwnedBy);
    }

    /** The flow waits for the network to release a connection that is of no more use. */
    void emitReleaseIfFinished(Domain domain) {
        program.emit(domain, (step, flow, context) -> release.await(flow, context, timeoutNanos))
                .onlyIf((flow, context) -> contexts.isOwnedBy(flow, context) && contexts.isFinished(context));
    }
}
