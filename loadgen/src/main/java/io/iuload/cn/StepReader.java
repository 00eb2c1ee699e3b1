package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.profile.ProfileException;
import io.iuload.ranap.MessageType;
import org.jspecify.annotations.Nullable;

/** What a procedure is given to compile one step: its options, and what the steps before it have left. */
final class StepReader {
    /** Compiles one kind of step. */
    interface Parser {
        Step.Action parse(StepReader step);
    }

    final Options options;
    final Scope scope;
    final Step step;

    private final CoreNetwork core;
    private final Node name;
    private @Nullable MessageType message;
    private boolean onConnection;
    private boolean opening;

    StepReader(CoreNetwork core, Node name, Options options, Scope scope, Step step) {
        this.core = core;
        this.name = name;
        this.options = options;
        this.scope = scope;
        this.step = step;
    }

    Domain domain() {
        options.find("domain").ifPresent(node -> step.domain = node.oneOf(Domain.class));
        return step.domain;
    }

    /** A step's bearers must agree, and decide its domain once the UE may have both. */
    int bearer(Node node, boolean first) {
        Bearer bearer = node.oneOf("bearer", core.profile.bearers());
        boolean implied = opening ? !scope.isEmpty() : scope.isOpen(bearer.domain());
        if (first && implied && options.find("domain").isEmpty()) {
            step.domain = bearer.domain();
        }
        if (bearer.domain() != domain()) {
            throw node.error(bearer.name() + " is a " + bearer.domain() + " bearer, but this step is in the " + domain()
                    + " domain");
        }
        return core.rabs.indexOf(bearer);
    }

    /** Call before reading the bearers of a step that brings its own connection. */
    void willOpen() {
        opening = true;
    }

    /** The step sends this message on the UE's connection. */
    void sends(@Nullable Procedure procedure, MessageType type) {
        needsConnection();
        declare(procedure, type);
        onConnection = true;
    }

    /** The same for a message that takes no answer, and so has no outcome to expect or wait for. */
    void tells(MessageType type) {
        sends(null, type);
    }

    void sendsUnitData(@Nullable Procedure procedure, MessageType type) {
        domain();
        step.needs = Step.Needs.LINK;
        declare(procedure, type);
    }

    /** The step opens a connection, with this message or in answer to it. */
    void opens(Procedure procedure, MessageType type) {
        sendsUnitData(procedure, type);
        if (scope.isSurelyOpen(domain())) {
            throw error("the UE already has a " + domain() + " connection");
        }
        scope.open(domain());
    }

    void needsConnection() {
        step.needs = Step.Needs.CONNECTION;
        if (!scope.isOpen(domain())) {
            throw error("\"" + name.text() + "\" needs a " + domain()
                    + " connection: put page, relocate-in or initial-ue before it");
        }
    }

    void only(Domain domain) {
        if (options.find("domain").isEmpty() && scope.isOpen(domain)) {
            step.domain = domain;
        }
        if (domain() != domain) {
            throw error("\"" + name.text() + "\" is only for the " + domain + " domain");
        }
    }

    private void declare(@Nullable Procedure procedure, MessageType type) {
        step.primary = procedure;
        message = type;
        core.outbox.prepare(type);
    }

    int cause(String orElse) {
        return Causes.parseRanap(options.get("cause", orElse));
    }

    /** The RAB IDs that the step names, or none for all that the connection has. */
    int[] rabIds() {
        return Scope.ids(options.get("id", ""));
    }

    /** Only the simulated RNC can follow the step. The text goes on from the step's name, and says what a lab does. */
    void needsSimulatedRnc(String text) {
        core.compiler.warnOfSimulation("the step \"" + name.text() + "\" " + text);
    }

    ProfileException error(String cause) {
        return name.error(cause);
    }

    /** Reads what any step that involves the RNC may have, and refuses the rest. */
    void finish() {
        if (step.primary != null) {
            step.waits = options.flag("wait", true);
            options.find("expect").ifPresent(node -> step.expectedCause = Causes.parse(node));
            step.despite.or(Causes.parseAll(options.get("despite", "")));
        }
        MessageType type = message;
        if (type != null) {
            options.find("ies").ifPresent(node -> step.overrides = new IeOverrides(node, type));
            if (onConnection) {
                options.find("fault").ifPresent(node -> step.fault = new Fault(core, node, type));
            }
        }
        options.done();
    }
}
