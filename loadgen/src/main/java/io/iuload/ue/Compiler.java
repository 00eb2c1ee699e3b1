package io.iuload.ue;

import io.iuload.flow.FlowPlan;
import io.iuload.iu.Causes;
import io.iuload.iu.TableSizes;
import io.iuload.load.Assembler;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.profile.Outline;
import io.iuload.profile.Profile;
import io.iuload.transport.WorkerPartition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;

/** Turns the profile's flows into programs, and adds those that answer paging. Each procedure adds its own steps. */
final class Compiler extends Assembler {
    /** Compiles one kind of step. */
    interface Parser {
        void parse(Node name, Options options);
    }

    private record Kind(String mainOption, Parser parser) {}

    private final UeSimulator ues;
    private final Map<String, Kind> kinds = new HashMap<>();
    private final List<Program> programs = new ArrayList<>();
    private final List<FlowPlan> plans = new ArrayList<>();
    private final Set<Domain> domains = EnumSet.noneOf(Domain.class);
    private final int[] answers = new int[Domain.COUNT];
    /** Of the flow that is being compiled. */
    private final Set<Domain> used = new LinkedHashSet<>();

    private final List<String> seen = new ArrayList<>();
    private List<Op> code = new ArrayList<>();
    private int registration;
    private int subscribersPerFlow = 1;
    private int mostContexts;

    Compiler(UeSimulator ues) {
        super(ues.flows.table, ues.casting, ues.flows, ues.flows.milestones);
        this.ues = ues;
    }

    /** The main option is the one that may be given alone. */
    void add(String name, String mainOption, Parser parser) {
        kinds.put(name, new Kind(mainOption, parser));
    }

    void emit(Op op) {
        code.add(op);
    }

    /** The flow signals in that domain, so its core node must be there. */
    void uses(Domain domain) {
        used.add(domain);
        domains.add(domain);
    }

    void needsSecondSubscriber() {
        subscribersPerFlow = 2;
    }

    /** The step makes sense only after another. */
    void require(String earlier, Node name) {
        if (!seen.contains(earlier)) {
            throw name.error("\"" + name.text() + "\" needs \"" + earlier + "\" before it");
        }
    }

    List<Program> compile() {
        ues.profile.flows().forEach(this::compileFlow);
        if (ues.directory.count() < subscribersPerFlow) {
            throw ues.profile.subscribers().isEmpty()
                    ? ues.profile.source().error("\"subscribers\" is missing: the flows of UEs need IMSIs and keys")
                    : ues.profile
                            .section("subscribers")
                            .error("each worker needs at least " + subscribersPerFlow + " of the subscribers");
        }
        for (Domain domain : domains) {
            answers[domain.ordinal()] = programs.size();
            ues.paging.emitAnswer(domain);
            close(Program.Origin.PAGING, ues.catalog.flow("paged-" + domain), new BitSet(), Set.of(domain));
        }
        if (subscribersPerFlow > 1) {
            registration = programs.size();
            ues.mobility.emitRegistration(Domain.CS);
            close(Program.Origin.FLOW, 0, new BitSet(), Set.of(Domain.CS));
        }
        return programs;
    }

    private void compileFlow(Profile.Flow flow) {
        used.clear();
        seen.clear();
        assemble(flow.outline());
        plans.add(
                FlowPlan.of(ues.profile, plans.size(), used.stream().findFirst().orElse(flow.domain())));
        close(Program.Origin.LOAD, ues.catalog.flow(flow.name()), Causes.parseAll(flow.tolerate()), used);
    }

    private void close(Program.Origin origin, int flow, BitSet tolerated, Set<Domain> open) {
        int tidyUp = place();
        if (open.contains(Domain.CS)) {
            ues.calls.emitHangUp();
        }
        if (open.contains(Domain.PS) && origin == Program.Origin.LOAD) {
            ues.sessions.emitDeactivation(true);
        }
        int release = place();
        open.forEach(ues.connections::emitRelease);
        programs.add(new Program(origin, flow, code, tidyUp, release, tolerated));
        code = new ArrayList<>();
    }

    @Override
    protected void compile(Outline.Named step) {
        Kind kind = kindOf(step, kinds);
        Options options = step.value().options(kind.mainOption());
        if (kind.mainOption().isEmpty() && !step.value().isEmpty()) {
            throw step.name().error("\"" + step.name().text() + "\" takes no options");
        }
        kind.parser().parse(step.name(), options);
        options.done();
        seen.add(step.name().text().toLowerCase(Locale.ROOT));
        int contexts = Collections.frequency(seen, "activate-pdp");
        mostContexts = Math.max(mostContexts, contexts > 0 && isInLoop() ? Sessions.MOST_CONTEXTS : contexts);
    }

    @Override
    protected int place() {
        return code.size();
    }

    @Override
    protected void steer(IntConsumer action) {
        emit(new Op(null, Op.ALWAYS, (flow, leg) -> action.accept(flow)));
    }

    /** The program that answers paging. Only a domain that the flows use has one. */
    int answer(Domain domain) {
        return answers[domain.ordinal()];
    }

    /** The program that registers a subscriber who is about to be called. */
    int registration() {
        return registration;
    }

    Set<Domain> domains() {
        return domains;
    }

    List<FlowPlan> plans() {
        return plans;
    }

    /** The core may page as many UEs again as the load keeps busy. */
    TableSizes sizing(WorkerPartition share) {
        long room = ues.casting.room(ues.flows.longestTimeout(), 0, share)
                * (ues.profile.maxUes().isPresent() ? 1 : 2);
        return new TableSizes(
                Math.min(room, ues.directory.count()),
                Math.max(1, domains.size()),
                1 + Math.min(mostContexts, Sessions.MOST_CONTEXTS));
    }
}
