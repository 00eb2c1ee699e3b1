package io.iuload.core;

import io.iuload.engine.Draws;
import io.iuload.iu.Causes;
import io.iuload.iu.Sizing;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Turns the profile's flows into programs. It knows only the steps that steer a flow; procedures add the others. */
final class FlowCompiler {
    /** Bounds the memory of a run whose rate is beyond any machine. */
    private static final double MAX_DEFAULT_UES = 1_000_000;

    private record Kind(String mainOption, StepReader.Parser parser) {}

    private final Core core;
    private final Map<String, Kind> kinds = new TreeMap<>();
    private final List<Step> all = new ArrayList<>();
    private final List<Column> loopCounters = new ArrayList<>();
    private final List<FlowPlan> plans = new ArrayList<>();
    private List<Step> code = new ArrayList<>();
    private List<String> words = new ArrayList<>();
    private Domain flowDomain = Domain.CS;
    private boolean answering;
    private int depth;
    private int mostDomains = 1;
    private int mostRabs;

    /** The mean time that the steps compiled so far hold the UE. */
    private double holdNanos;

    /** The same for the longest branch, until 95% of each exponential hold are over. */
    private double settleNanos;

    FlowCompiler(Core core) {
        this.core = core;
        add("hold", "for", this::hold);
        add("repeat", "times", this::repeat);
        add("choose", "among", this::choose);
    }

    /** The main option is the one that may be given alone. */
    void add(String name, String mainOption, StepReader.Parser parser) {
        kinds.put(name, new Kind(mainOption, parser));
    }

    /** Whether the RNC starts the flow that is being compiled. */
    boolean isAnswering() {
        return answering;
    }

    Step step(int index) {
        return all.get(index - 1);
    }

    List<Program> compile() {
        List<Program> programs = new ArrayList<>();
        Weights weights = core.profile.weights();
        for (Profile.Flow flow : core.profile.flows()) {
            code = new ArrayList<>();
            words = new ArrayList<>();
            flowDomain = flow.domain();
            answering = flow.answers();
            if (answering
                    && programs.stream()
                            .anyMatch(other -> other.answers() && other.plan().domain() == flowDomain)) {
                throw flow.steps()
                        .error("another flow already answers the " + flowDomain
                                + " domain; use \"choose\" within it for a mix");
            }
            holdNanos = 0;
            settleNanos = 0;
            Scope scope = new Scope();
            block(flow.steps(), scope);
            mostDomains = Math.max(mostDomains, scope.mostDomains());
            mostRabs = Math.max(mostRabs, scope.mostRabs());
            double share = weights == null ? 0 : weights.share(programs.size());
            plans.add(new FlowPlan(flow.name(), flowDomain, share, words, holdNanos, settleNanos));
            BitSet tolerated = new BitSet();
            flow.tolerate().items().forEach(cause -> tolerated.set(Causes.parse(cause)));
            programs.add(new Program(plans.get(programs.size()), code, tolerated, flow.answers()));
        }
        return programs;
    }

    /** Room for the UEs that are held, and for those that wait out a timer while the RNC does not answer. */
    Sizing sizing() {
        Profile profile = core.profile;
        double held = core.casting.holdNanos(plans) / 1e9;
        double waiting = Math.min(profile.peakRate() * core.transactions.longestTimeout() / 1e9, MAX_DEFAULT_UES);
        double needed = Math.min(1.1 * profile.peakRate() * held + waiting, 1.02 * profile.plannedFlows())
                + profile.load().population()
                + 1024;
        if (profile.flows().stream().anyMatch(Profile.Flow::answers)) {
            needed += MAX_DEFAULT_UES / 10;
        }
        double ues = profile.maxUes().isPresent() ? profile.maxUes().getAsInt() : Math.min(needed, 8 * MAX_DEFAULT_UES);
        return new Sizing((long) Math.ceil(ues / core.share.count()), mostDomains, mostRabs);
    }

    private void block(Node steps, Scope scope) {
        for (Node node : steps.items(1, Integer.MAX_VALUE)) {
            if (node.isMap() && node.entries().size() != 1) {
                throw node.error("a step is one name, with its options under it; start each step with \"- \"");
            }
            Node.Entry entry =
                    node.isMap() ? node.entries().values().iterator().next() : new Node.Entry(node, node.derive(""));
            Kind kind = entry.key().oneOf("step", kinds);
            if (entry.key().text().equalsIgnoreCase(Profile.Flow.ANSWER) && !code.isEmpty()) {
                throw entry.key().error("\"" + Profile.Flow.ANSWER + "\" can only be the first step");
            }
            Step step = emit();
            StepReader reader =
                    new StepReader(core, entry.key(), entry.value().options(kind.mainOption()), scope, step);
            boolean nests = entry.key().text().matches("(?i)repeat|choose");
            if (!nests) {
                say(entry.key().text() + (entry.value().isEmpty() ? "" : ": " + entry.value()));
            }
            step.action = kind.parser().parse(reader);
            reader.finish();
        }
    }

    private Step emit() {
        Step step = new Step(core, all.size() + 1, flowDomain);
        all.add(step);
        code.add(step);
        return step;
    }

    private void say(String text) {
        words.add("  ".repeat(depth) + text);
    }

    private Step.Action hold(StepReader reader) {
        Optional<Node> exponential = reader.options.only("for", "exponential").find("exponential");
        if (exponential.isPresent() == reader.options.find("for").isPresent()) {
            throw reader.error("a hold needs a time, such as 90s, or {exponential: 90s}");
        }
        long nanos =
                Math.min(exponential.orElseGet(() -> reader.options.get("for")).duration(), core.profile.longestHold());
        holdNanos += (double) nanos;
        settleNanos += (exponential.isPresent() ? 3.0 : 1.0) * (double) nanos;
        if (exponential.isEmpty()) {
            return (step, ue, connection) -> core.flows.hold(ue, core.casting.hold(ue, nanos));
        }
        return (step, ue, connection) -> core.flows.hold(
                ue, core.casting.hold(ue, (long) ((double) nanos * Draws.exponential(core.ues.draw(ue)))));
    }

    private Step.Action repeat(StepReader reader) {
        int times = reader.options.only("times", "steps").get("times").integer(1, 1_000_000_000);
        say("repeat " + times + " times:");
        while (loopCounters.size() <= depth) {
            loopCounters.add(core.ues.table.column());
        }
        Column left = loopCounters.get(depth);
        int top = code.size();
        double before = settleNanos;
        nested(reader.options.get("steps"), reader.scope, times);
        settleNanos = before + (settleNanos - before) * times;
        emit().action = (step, ue, connection) -> {
            if (left.add(ue, -1) > 0) {
                core.flows.jump(ue, top);
            }
        };
        return (step, ue, connection) -> left.set(ue, times);
    }

    private Step.Action choose(StepReader reader) {
        Node among = reader.options.get("among");
        List<Options> branches = among.items().stream()
                .map(branch -> branch.options().only("weight", "steps"))
                .toList();
        Weights weights = new Weights(among, branches);
        int[] starts = new int[branches.size() + 1];
        List<Scope> scopes = new ArrayList<>();
        double before = settleNanos;
        double longest = before;
        for (int i = 0; i < branches.size(); i++) {
            say((i == 0 ? "in " : "or in ") + Threshold.percent(weights.share(i)) + ":");
            starts[i] = code.size();
            scopes.add(reader.scope.copy());
            Node steps = branches.get(i).get("steps", "");
            if (!steps.items().isEmpty()) {
                settleNanos = before;
                nested(steps, scopes.get(i), weights.share(i));
                longest = Math.max(longest, settleNanos);
            }
            emit().action = (step, ue, connection) -> core.flows.jump(ue, starts[starts.length - 1]);
        }
        starts[branches.size()] = code.size();
        settleNanos = longest;
        reader.scope.join(scopes);
        return (step, ue, connection) -> core.flows.jump(ue, starts[weights.pick(Draws.uniform(core.ues.draw(ue)))]);
    }

    private void nested(Node steps, Scope scope, double meanRuns) {
        double before = holdNanos;
        depth++;
        block(steps, scope);
        depth--;
        holdNanos = before + (holdNanos - before) * meanRuns;
    }
}
