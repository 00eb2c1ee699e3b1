package io.iuload.cn;

import io.iuload.flow.FlowPlan;
import io.iuload.iu.Causes;
import io.iuload.iu.TableSizes;
import io.iuload.load.Assembler;
import io.iuload.profile.Domain;
import io.iuload.profile.Outline;
import io.iuload.profile.Profile;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;

/** Turns the profile's flows into programs. Each procedure adds its own steps. */
final class FlowCompiler extends Assembler {
    /** Room for the UEs that call by themselves, of which the load tells nothing. */
    private static final int CALLERS = 100_000;

    private record Kind(String mainOption, StepReader.Parser parser) {}

    private final CoreNetwork core;
    private final Map<String, Kind> kinds = new HashMap<>();
    private final List<Step> all = new ArrayList<>();
    private final List<Program> programs = new ArrayList<>();
    private final Set<Domain> domains = EnumSet.noneOf(Domain.class);

    private final Set<String> simulationWarnings = new LinkedHashSet<>();

    private List<Step> code = new ArrayList<>();
    private Scope scope = new Scope();
    private Domain flowDomain = Domain.CS;
    private boolean answering;
    private int mostDomains = 1;
    private int mostRabs;

    FlowCompiler(CoreNetwork core) {
        super(core.ues.table, core.casting, core.flows, core.flows.milestones);
        this.core = core;
    }

    /** The main option is the one that may be given alone. */
    void add(String name, String mainOption, StepReader.Parser parser) {
        kinds.put(name, new Kind(mainOption, parser));
    }

    /** Whether the RNC starts the flow that is being compiled. */
    boolean isAnswering() {
        return answering;
    }

    /** The position of the flow that is being compiled. */
    int flow() {
        return programs.size();
    }

    boolean isAtFirstStep() {
        return code.size() == 1;
    }

    int stepCount() {
        return all.size();
    }

    Step step(int index) {
        return all.get(index - 1);
    }

    List<Program> compile() {
        for (Profile.Flow flow : core.profile.flows()) {
            code = new ArrayList<>();
            scope = new Scope();
            flowDomain = flow.domain();
            answering = flow.answers();
            assemble(flow.outline());
            mostDomains = Math.max(mostDomains, scope.mostDomains());
            mostRabs = Math.max(mostRabs, scope.mostRabs());
            programs.add(
                    new Program(FlowPlan.of(core.profile, flow(), flowDomain), code, Causes.parseAll(flow.tolerate())));
        }
        return programs;
    }

    /** Those in which some flow sends or answers. Flows that do neither use the CS domain, so that a peer is still needed. */
    Set<Domain> domains() {
        return domains.isEmpty() ? Set.of(Domain.CS) : domains;
    }

    void warnOfSimulation(String text) {
        simulationWarnings.add(text);
    }

    List<String> simulationWarnings() {
        return List.copyOf(simulationWarnings);
    }

    TableSizes sizing() {
        int callers = core.profile.flows().stream().anyMatch(Profile.Flow::answers) ? CALLERS : 0;
        long timeout = core.transactions.longestTimeout();
        return new TableSizes(
                core.casting.room(timeout, callers, core.share),
                core.casting.roomToWait(timeout, callers, core.share),
                mostDomains,
                mostRabs);
    }

    @Override
    protected void compile(Outline.Named named) {
        Kind kind = kindOf(named, kinds);
        Step step = emit();
        StepReader reader = new StepReader(core, named.name(), named.value().options(kind.mainOption()), scope, step);
        step.action = kind.parser().parse(reader);
        reader.finish();
        if (step.needs != Step.Needs.NOTHING || (answering && isAtFirstStep())) {
            domains.add(step.domain);
        }
    }

    @Override
    protected int place() {
        return code.size();
    }

    @Override
    protected void steer(IntConsumer action) {
        emit().action = (step, ue, connection) -> action.accept(ue);
    }

    @Override
    protected void branch(List<Runnable> branches) {
        Scope before = scope;
        List<Scope> after = new ArrayList<>();
        for (Runnable branch : branches) {
            scope = before.copy();
            branch.run();
            after.add(scope);
        }
        scope = before;
        scope.join(after);
    }

    private Step emit() {
        Step step = new Step(core, all.size() + 1, flowDomain);
        all.add(step);
        code.add(step);
        return step;
    }
}
