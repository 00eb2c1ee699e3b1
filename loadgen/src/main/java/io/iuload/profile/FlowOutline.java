package io.iuload.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The steps of a flow, with those that only steer it understood. What the others mean is for each role to say. */
public record FlowOutline(List<Part> parts) {
    public static final List<String> CONTROL_STEPS = List.of("hold", "repeat", "choose");

    /** One step. */
    public sealed interface Part {}

    /** A step of a role's own. */
    public record Named(YamlNode name, YamlNode value) implements Part {
        @Override
        public String toString() {
            return name.text() + (value.isEmpty() ? "" : ": " + value);
        }
    }

    /** The time is the mean, if it is exponential. */
    public record Hold(Named written, long nanos, boolean exponential) implements Part {}

    /** A loop. */
    public record Repeat(int times, FlowOutline body) implements Part {}

    /** One of several branches. */
    public record Choice(Weights weights, List<FlowOutline> branches) implements Part {}

    public static FlowOutline of(YamlNode steps, long maxHoldNanos) {
        return new FlowOutline(steps.items(1, Integer.MAX_VALUE).stream()
                .map(step -> part(step, maxHoldNanos))
                .toList());
    }

    private static Part part(YamlNode node, long maxHoldNanos) {
        if (node.isMap() && node.entries().size() != 1) {
            throw node.error("a step is one name, with its options under it; start each step with \"- \"");
        }
        Named step = node.isMap()
                ? node.entries().values().stream()
                        .map(entry -> new Named(entry.key(), entry.value()))
                        .toList()
                        .get(0)
                : new Named(node, node.derive(""));
        return switch (step.name().text().toLowerCase(Locale.ROOT)) {
            case "hold" -> hold(step, maxHoldNanos);
            case "repeat" -> repeat(step.value().options("times").only("times", "steps"), maxHoldNanos);
            case "choose" -> choice(step.value().options("among"), maxHoldNanos);
            default -> step;
        };
    }

    private static Hold hold(Named step, long longestNanos) {
        Options options = step.value().options("for").only("for", "exponential");
        Optional<YamlNode> mean = options.find("exponential");
        if (mean.isPresent() == options.find("for").isPresent()) {
            throw step.name().error("a hold needs a time, such as 90s, or {exponential: 90s}");
        }
        return new Hold(
                step,
                Math.min(mean.orElseGet(() -> options.get("for")).durationNanos(), longestNanos),
                mean.isPresent());
    }

    private static Repeat repeat(Options options, long maxHoldNanos) {
        return new Repeat(options.get("times").integer(1, 1_000_000_000), of(options.get("steps"), maxHoldNanos));
    }

    private static Choice choice(Options options, long maxHoldNanos) {
        YamlNode among = options.get("among");
        options.refuseUnknownKeys();
        List<Options> branches = among.items().stream()
                .map(branch -> branch.options().only("weight", "steps"))
                .toList();
        return new Choice(
                new Weights(among, branches),
                branches.stream()
                        .map(branch -> branch.get("steps", ""))
                        .map(steps -> steps.items().isEmpty() ? new FlowOutline(List.of()) : of(steps, maxHoldNanos))
                        .toList());
    }

    /** Returns the role's own steps, those in every loop and branch too. */
    public Stream<Named> namedSteps() {
        return parts.stream().flatMap(part -> {
            if (part instanceof Repeat repeat) {
                return repeat.body().namedSteps();
            } else if (part instanceof Choice choice) {
                return choice.branches().stream().flatMap(FlowOutline::namedSteps);
            }
            return part instanceof Named step ? Stream.of(step) : Stream.empty();
        });
    }

    /** Returns a line for each step. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        for (Part part : parts) {
            if (part instanceof Repeat repeat) {
                repeat.body().describeUnder("repeat " + repeat.times() + " times:", lines);
            } else if (part instanceof Choice choice) {
                for (int i = 0; i < choice.branches().size(); i++) {
                    choice.branches()
                            .get(i)
                            .describeUnder(
                                    (i == 0 ? "in " : "or in ")
                                            + Threshold.percent(choice.weights().share(i)) + ":",
                                    lines);
                }
            } else {
                lines.add((part instanceof Hold hold ? hold.written() : part).toString());
            }
        }
        return lines;
    }

    private void describeUnder(String heading, List<String> lines) {
        lines.add(heading);
        describe().forEach(line -> lines.add("  " + line));
    }

    /** Returns the longest single hold. An exponential one counts with its mean. */
    public long longestHoldNanos() {
        long longestNanos = 0;
        for (Part part : parts) {
            if (part instanceof Hold hold) {
                longestNanos = Math.max(longestNanos, hold.nanos());
            } else if (part instanceof Repeat repeat) {
                longestNanos = Math.max(longestNanos, repeat.body().longestHoldNanos());
            } else if (part instanceof Choice choice) {
                longestNanos = choice.branches().stream()
                        .mapToLong(FlowOutline::longestHoldNanos)
                        .reduce(longestNanos, Math::max);
            }
        }
        return longestNanos;
    }

    /** Returns the mean time for which the steps hold a UE. */
    public double holdNanos() {
        double sum = 0;
        for (Part part : parts) {
            if (part instanceof Hold hold) {
                sum += (double) hold.nanos();
            } else if (part instanceof Repeat repeat) {
                sum += repeat.times() * repeat.body().holdNanos();
            } else if (part instanceof Choice choice) {
                sum += IntStream.range(0, choice.branches().size())
                        .mapToDouble(i -> choice.weights().share(i)
                                * choice.branches().get(i).holdNanos())
                        .sum();
            }
        }
        return sum;
    }

    /** Returns the holding time of the longest branch, until 95% of each exponential hold are over. */
    public double settleNanos() {
        double sum = 0;
        for (Part part : parts) {
            if (part instanceof Hold hold) {
                sum += (hold.exponential() ? 3.0 : 1.0) * (double) hold.nanos();
            } else if (part instanceof Repeat repeat) {
                sum += repeat.times() * repeat.body().settleNanos();
            } else if (part instanceof Choice choice) {
                sum += choice.branches().stream()
                        .mapToDouble(FlowOutline::settleNanos)
                        .max()
                        .orElse(0);
            }
        }
        return sum;
    }
}
