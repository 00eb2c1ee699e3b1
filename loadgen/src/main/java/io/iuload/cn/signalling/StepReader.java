package io.iuload.cn.signalling;

import io.iuload.cn.state.Rabs;
import io.iuload.flow.FlowCompiler;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.MessageType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a procedure is given to compile one step: its options, and what the steps before it have left. */
public final class StepReader {
    /** Compiles one kind of step. It runs once, before the run, and throws {@link ProfileException} for a mistake. */
    public interface Parser {
        Step.Action parse(StepReader reader);
    }

    private final YamlNode name;
    private final Options options;
    private final Step step;
    private final FlowScope scope;
    private final FlowCompiler compiler;
    private final Profile profile;
    private final Rabs rabs;
    private final List<String> simulationWarnings = new ArrayList<>();
    private @Nullable MessageType message;
    private boolean onConnection;
    private boolean opening;

    StepReader(
            YamlNode name,
            Options options,
            Step step,
            FlowScope scope,
            FlowCompiler compiler,
            Profile profile,
            Rabs rabs) {
        this.name = name;
        this.options = options;
        this.step = step;
        this.scope = scope;
        this.compiler = compiler;
        this.profile = profile;
        this.rabs = rabs;
    }

    /** An option that the parser does not read is refused afterwards. */
    public Options options() {
        return options;
    }

    public FlowScope scope() {
        return scope;
    }

    public Step step() {
        return step;
    }

    /** Returns the position of the step's flow in the profile. */
    public int flow() {
        return compiler.program();
    }

    /** Whether the RNC starts the step's flow. */
    public boolean isAnswering() {
        return profile.flows().get(flow()).answers();
    }

    public boolean isAtFirstStep() {
        return compiler.place() == 1;
    }

    public Domain domain() {
        options.find("domain").ifPresent(node -> step.in(node.oneOf(Domain.class)));
        return step.domain();
    }

    /** A step's bearers must agree, and decide its domain once the UE may have both. */
    public int bearer(YamlNode node, boolean first) {
        Bearer bearer = node.oneOf("bearer", profile.bearers());
        boolean implied = opening ? !scope.isEmpty() : scope.isOpen(bearer.domain());
        if (first && implied && options.find("domain").isEmpty()) {
            step.in(bearer.domain());
        }
        if (bearer.domain() != domain()) {
            throw node.error(bearer.name() + " is a " + bearer.domain() + " bearer, but this step is in the " + domain()
                    + " domain");
        }
        return rabs.indexOf(bearer);
    }

    /** Call before reading the bearers of a step that brings its own connection. */
    public void willOpen() {
        opening = true;
    }

    /** The step sends this request on the UE's connection, and so takes {@code wait}, {@code expect} and {@code despite}. */
    public void sends(Procedure procedure, MessageType type) {
        tells(procedure, type);
        step.isFor(procedure);
    }

    /** The same for a message that takes no answer, and so has no outcome to expect or wait for. */
    public void tells(Procedure procedure, MessageType type) {
        needsConnection();
        leadsTo(procedure);
        message = type;
        onConnection = true;
    }

    /** The step sends this request without a connection. */
    public void sendsUnitData(Procedure procedure, MessageType type) {
        tellsUnitData(procedure, type);
        step.isFor(procedure);
    }

    public void tellsUnitData(Procedure procedure, MessageType type) {
        step.in(domain()).needing(Step.Needs.LINK);
        leadsTo(procedure);
        message = type;
    }

    /** The step opens a connection, with this message or in answer to it. */
    public void opens(Procedure procedure, MessageType type) {
        sendsUnitData(procedure, type);
        if (scope.isSurelyOpen(domain())) {
            throw error("the UE already has a " + domain() + " connection");
        }
        scope.open(domain());
    }

    /** The step waits for the RNC to start the procedure, which may cost the UE its connections. */
    void awaits(Procedure procedure) {
        needsConnection();
        leadsTo(procedure);
        step.isFor(procedure);
        scope.mayLoseConnections();
    }

    /** The step can make a further procedure run, so that {@code check} does not warn of a threshold on that. */
    public void leadsTo(Procedure procedure) {
        compiler.leadsTo(procedure);
    }

    void times(Procedure procedure) {
        compiler.times(procedure);
    }

    public void needsConnection() {
        step.needing(Step.Needs.CONNECTION);
        if (!scope.isOpen(domain())) {
            throw error("\"" + name.text() + "\" needs a " + domain()
                    + " connection: put page, relocate-in or initial-ue before it");
        }
    }

    /** The step exists in one domain only. */
    public void only(Domain domain) {
        if (options.find("domain").isEmpty() && scope.isOpen(domain)) {
            step.in(domain);
        }
        if (domain() != domain) {
            throw error("\"" + name.text() + "\" is only for the " + domain + " domain");
        }
    }

    /** Reads the option {@code cause}. */
    public int cause(String orElse) {
        return Causes.parseRanap(options.get("cause", orElse));
    }

    /** Reads the RAB IDs that the step names. With none, it means all that the connection has. */
    public int[] rabIds() {
        return FlowScope.ids(options.get("id", ""));
    }

    /** Only the simulated RNC can follow the step. The text goes on from the step's name, and says what a lab does. */
    public void needsSimulatedRnc(String text) {
        simulationWarnings.add("the step \"" + name.text() + "\" " + text);
    }

    /** Returns an error that points at the step's line. */
    public ProfileException error(String cause) {
        return name.error(cause);
    }

    List<String> simulationWarnings() {
        return simulationWarnings;
    }

    @Nullable
    MessageType message() {
        return message;
    }

    boolean sendsOnConnection() {
        return onConnection;
    }
}
