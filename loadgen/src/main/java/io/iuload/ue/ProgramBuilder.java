package io.iuload.ue;

import io.iuload.flow.FlowCompiler;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Emits the instructions of the UEs' programs, and keeps track of what the steps so far need. */
final class ProgramBuilder {
    /** A loop can leave any number of requests unanswered. Beyond this many for each flow, steps wait for room. */
    private static final int UNAWAITED_IN_A_LOOP = 8;

    private final FlowCompiler compiler;
    private final Set<Domain> domains = EnumSet.noneOf(Domain.class);
    private final Set<Domain> domainsOfFlow = new LinkedHashSet<>();
    private final List<UeStep> stepsOfFlow = new ArrayList<>();
    private int unawaitedOfFlow;
    private int mostUnawaited;
    private int mostPdpContexts;
    private boolean needsCallees;

    ProgramBuilder(FlowCompiler compiler) {
        this.compiler = compiler;
    }

    void beginFlow() {
        domainsOfFlow.clear();
        stepsOfFlow.clear();
        unawaitedOfFlow = 0;
    }

    /** Call after each step of the profile has been emitted. */
    void endStep(UeStep step) {
        stepsOfFlow.add(step);
        int activations = Collections.frequency(stepsOfFlow, UeStep.ACTIVATE_PDP);
        boolean unbounded = activations > 0 && compiler.isInLoop();
        mostPdpContexts = Math.max(mostPdpContexts, unbounded ? SessionManagement.MOST_PDP_CONTEXTS : activations);
    }

    /** Adds an instruction that first waits for room on the link, and for any other flow that has the connection. */
    Step emit(Domain domain, Step.Action action) {
        return emitLocal(domain, action).needing(Step.Needs.LINK);
    }

    /** Adds an instruction that sends nothing. */
    Step emitLocal(Domain domain, Step.Action action) {
        return compiler.emit(domain).does(action);
    }

    /**
     * Applies {@code wait}, {@code expect} and {@code despite} to the request that has just been emitted, and to any
     * request for service that leads up to it. After a foreseen failure of that, the request itself is left out.
     * Returns whether the flow waits for the answer.
     */
    boolean readOutcomeOptions(Options options, Procedure procedure, Step request, Step... leadingUp) {
        compiler.leadsTo(procedure);
        request.isFor(procedure).readOutcomeOptions(options);
        for (Step step : leadingUp) {
            step.readOutcomeOptions(options).afterForeseenFailureGoTo(compiler.place());
        }
        if (!request.waits()) {
            unawaitedOfFlow += compiler.isInLoop() ? UNAWAITED_IN_A_LOOP : 1;
            mostUnawaited = Math.max(mostUnawaited, unawaitedOfFlow);
        }
        return request.waits();
    }

    /** Refuses a step that makes sense only after another, unless the flow has that one. */
    void require(UeStep earlier, YamlNode name) {
        if (!stepsOfFlow.contains(earlier)) {
            throw name.error("\"" + name.text() + "\" needs \"" + earlier.word() + "\" before it");
        }
    }

    /** The flow signals in that domain, so its core node must be there. */
    void use(Domain domain) {
        domainsOfFlow.add(domain);
        domains.add(domain);
    }

    /** The flow calls another of the subscribers. */
    void useCallee() {
        needsCallees = true;
    }

    /** Returns those of the flow that is being compiled, in the order in which it first uses them. */
    List<Domain> domainsOfFlow() {
        return List.copyOf(domainsOfFlow);
    }

    Set<Domain> domains() {
        return domains;
    }

    boolean needsCallees() {
        return needsCallees;
    }

    /** Returns how many requests one flow may have open at once. */
    int mostRequests() {
        return 1 + mostUnawaited;
    }

    int mostPdpContexts() {
        return Math.min(mostPdpContexts, SessionManagement.MOST_PDP_CONTEXTS);
    }
}
