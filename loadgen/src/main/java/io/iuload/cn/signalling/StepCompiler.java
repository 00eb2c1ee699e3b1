package io.iuload.cn.signalling;

import io.iuload.cn.state.Rabs;
import io.iuload.flow.FlowCompiler;
import io.iuload.flow.Step;
import io.iuload.flow.StepRegistry;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.profile.FlowOutline;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Compiles the profile's flows for the core, each step with the parser that its procedure has registered. */
public final class StepCompiler implements FlowCompiler.Steps {
    private final Profile profile;
    private final Signalling signalling;
    private final Outbox outbox;
    private final Rabs rabs;
    private final FlowCompiler compiler;

    private final StepRegistry<StepReader.Parser> parsers = new StepRegistry<>();
    private final List<MessageEdit.Option> messageOptions = new ArrayList<>();
    private final Set<Domain> domains = EnumSet.noneOf(Domain.class);
    private final Set<String> simulationWarnings = new LinkedHashSet<>();
    private FlowScope scope = new FlowScope();
    private int mostDomains = 1;
    private int mostRabs;

    public StepCompiler(Profile profile, Signalling signalling, Outbox outbox, Rabs rabs, FlowCompiler compiler) {
        this.profile = profile;
        this.signalling = signalling;
        this.outbox = outbox;
        this.rabs = rabs;
        this.compiler = compiler;
    }

    void add(String name, String mainOption, StepReader.Parser parser) {
        parsers.add(name, mainOption, parser);
    }

    void add(MessageEdit.Option option) {
        messageOptions.add(option);
    }

    /** Each flow ends with what {@code release} makes of one more step. */
    public void compileFlows(Consumer<Step> release) {
        for (Profile.Flow flow : profile.flows()) {
            scope = new FlowScope();
            compiler.compile(flow.outline(), this);
            compiler.finish(
                    Causes.parseAll(flow.tolerate()), () -> {}, () -> release.accept(compiler.emit(flow.domain())));
            mostDomains = Math.max(mostDomains, scope.mostDomains());
            mostRabs = Math.max(mostRabs, scope.mostRabs());
        }
    }

    @Override
    public void compile(FlowOutline.Named named) {
        Profile.Flow flow = profile.flows().get(compiler.program());
        StepRegistry.Kind<StepReader.Parser> kind = parsers.find(named);
        Step step = compiler.emit(flow.domain());
        StepReader reader = new StepReader(
                named.name(), named.value().options(kind.mainOption()), step, scope, compiler, profile, rabs);
        step.does(kind.parser().parse(reader));
        readCommonOptions(reader, step);
        simulationWarnings.addAll(reader.simulationWarnings());
        if (step.needs() != Step.Needs.NOTHING || (flow.answers() && reader.isAtFirstStep())) {
            domains.add(step.domain());
        }
    }

    /** Reads what any step that involves the RNC may have, and refuses the rest. */
    private void readCommonOptions(StepReader reader, Step step) {
        Options options = reader.options();
        if (step.primary() != null) {
            step.readOutcomeOptions(options);
        }
        MessageType type = reader.message();
        if (type != null) {
            outbox.prepare(type);
            for (MessageEdit.Option option : messageOptions) {
                if (reader.sendsOnConnection() || !option.needsConnection()) {
                    options.find(option.name())
                            .ifPresent(node ->
                                    signalling.addEdit(step, option.parser().parse(node, step, type)));
                }
            }
        }
        options.refuseUnknownKeys();
    }

    @Override
    public void branch(List<Runnable> branches) {
        FlowScope before = scope;
        List<FlowScope> after = new ArrayList<>();
        for (Runnable branch : branches) {
            scope = before.copy();
            branch.run();
            after.add(scope);
        }
        scope = before;
        scope.join(after);
    }

    /** Those in which some flow sends or answers. Flows that do neither use the CS domain, so that a peer is still needed. */
    public Set<Domain> domains() {
        return domains.isEmpty() ? Set.of(Domain.CS) : domains;
    }

    public List<String> simulationWarnings() {
        return List.copyOf(simulationWarnings);
    }

    /** The most connections that any flow has at once, not counting a relocation's. */
    public int mostDomains() {
        return mostDomains;
    }

    public int mostRabs() {
        return mostRabs;
    }
}
