package io.iuload.metrics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The names behind the indices that the hot path counts by. Filled in at start-up, read-only afterwards. */
public final class Catalog {
    /** A rule that binds the peer, and the clause that states it: of TS 25.413, unless it names another. */
    public record Rule(int index, String name, String clause) {}

    /** A step of a flow, numbered from 0 within that flow. The name is for people. */
    public record Step(int index, int flow, int number, String name) {}

    private final List<Step> steps = new ArrayList<>();
    private final List<String> procedures = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private final List<String> flows = new ArrayList<>();
    private final List<String> unexpectedReasons = new ArrayList<>();
    private final List<String> lossReasons = new ArrayList<>();
    private final List<Rule> rules = new ArrayList<>();
    private final List<String> causes;

    public Catalog(List<String> causes) {
        this.causes = causes;
    }

    public int procedure(String name) {
        return index(procedures, name);
    }

    /** Returns the index of something that is worth counting, but is neither a procedure nor a fault. */
    public int event(String name) {
        return index(events, name);
    }

    /** Returns the index of a reason, such as {@code duplicate}, for {@link Interval#unexpected}. */
    public int unexpectedReason(String name) {
        return index(unexpectedReasons, name);
    }

    public List<String> unexpectedReasons() {
        return Collections.unmodifiableList(unexpectedReasons);
    }

    /** Returns the index of a reason, such as {@code link-down}, for {@link Interval#lost}. */
    public int lossReason(String name) {
        return index(lossReasons, name);
    }

    public List<String> lossReasons() {
        return Collections.unmodifiableList(lossReasons);
    }

    public int flow(String name) {
        return index(flows, name);
    }

    public Step step(int flow, int number, String name) {
        steps.add(new Step(steps.size(), flow, number, name));
        return steps.get(steps.size() - 1);
    }

    public List<Step> steps() {
        return Collections.unmodifiableList(steps);
    }

    public List<String> flows() {
        return Collections.unmodifiableList(flows);
    }

    private static int index(List<String> names, String name) {
        if (!names.contains(name)) {
            names.add(name);
        }
        return names.indexOf(name);
    }

    public List<String> events() {
        return Collections.unmodifiableList(events);
    }

    public Rule rule(String name, String clause) {
        for (Rule rule : rules) {
            if (rule.name().equals(name)) {
                return rule;
            }
        }
        rules.add(new Rule(rules.size(), name, clause));
        return rules.get(rules.size() - 1);
    }

    public List<String> procedures() {
        return Collections.unmodifiableList(procedures);
    }

    public List<String> ruleNames() {
        return rules.stream().map(Rule::name).toList();
    }

    public List<Rule> rules() {
        return Collections.unmodifiableList(rules);
    }

    public List<String> causes() {
        return causes;
    }
}
