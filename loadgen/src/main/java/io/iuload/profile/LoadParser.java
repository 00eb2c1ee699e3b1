package io.iuload.profile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads {@code load}. Every shape but a population comes down to straight segments. */
final class LoadParser {
    private static final long MAX_NANOS = TimeUnit.DAYS.toNanos(3650);
    private static final int MAX_PHASES = 50_000;
    private static final int MAX_STEPS = 1000;
    private static final int MAX_SEGMENTS = 1_000_000;

    /** The first of these keys that a phase has gives its shape. */
    private static final List<String> SHAPES = List.of("population", "burst", "flows", "steps", "ramp", "rate");

    private enum Arrivals {
        UNIFORM,
        POISSON
    }

    private final List<Phase> phases = new ArrayList<>();
    private final List<Segment> segments = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private long endNanos;

    private LoadParser() {}

    /** Where the peer starts every flow, a phase needs only its length. */
    static Load parse(YamlNode node, boolean scheduled) {
        LoadParser parser = new LoadParser();
        for (int i = 0; i < node.items().size(); i++) {
            YamlNode phase = node.items().get(i);
            boolean bare = !scheduled && SHAPES.stream().noneMatch(phase.entries()::containsKey);
            parser.phase(bare ? phase.with("rate", phase.derive("0")) : phase, "phase " + (i + 1));
        }
        Load load = new Load(List.copyOf(parser.phases), List.copyOf(parser.segments));
        if (scheduled && !load.isEmpty() && load.peakRate() == 0 && load.population() == 0) {
            throw node.error("the load has no rate above 0");
        }
        return load;
    }

    private void phase(YamlNode node, String defaultName) {
        node.options()
                .only(
                        "rate",
                        "ramp",
                        "for",
                        "arrivals",
                        "steps",
                        "by",
                        "each",
                        "burst",
                        "every",
                        "within",
                        "flows",
                        "population",
                        "fill",
                        "name",
                        "thresholds",
                        "weights");
        String shape = SHAPES.stream()
                .filter(node.entries()::containsKey)
                .findFirst()
                .orElseThrow(
                        () -> node.error(
                                "a phase needs either \"rate\" or \"ramp\", or else \"steps\", \"burst\", \"flows\" or \"population\""));
        Options options = node.options();
        YamlNode name = options.get("name", defaultName);
        if (name.text().isBlank()) {
            throw name.expected("a name");
        }

        switch (shape) {
            case "population" -> population(options, name);
            case "steps" -> steps(options, name);
            case "burst" -> endPhase(name, bursts(options), options, null);
            case "flows" -> endPhase(name, fixedCount(options), options, null);
            case "ramp" -> endPhase(name, ramp(options), options, null);
            default -> endPhase(name, constant(options, options.get("rate").rate(), options.get("for")), options, null);
        }
        options.unasked().ifPresent(key -> {
            throw key.error("\"" + key.text() + "\" cannot be used with \"" + shape + "\"");
        });
    }

    /** Like the other shapes, it adds its segments and returns what they are in words. */
    private String constant(Options options, double rate, YamlNode length) {
        addSegment(length, Segment.of(rate, rate, length.positiveDurationNanos(), isPoisson(options)));
        return Units.number(rate) + "/s" + describeLength(length.durationNanos(), options);
    }

    private String ramp(Options options) {
        List<YamlNode> rates = twoRates(options.get("ramp"));
        YamlNode length = options.get("for");
        Segment segment = Segment.of(
                rates.get(0).rate(), rates.get(1).rate(), length.positiveDurationNanos(), isPoisson(options));
        addSegment(length, segment);
        return Units.number(segment.fromRate()) + "/s to " + Units.number(segment.toRate()) + "/s"
                + describeLength(segment.nanos(), options);
    }

    /** Each step is a phase, so that its thresholds tell which rate missed them. */
    private void steps(Options options, YamlNode name) {
        List<YamlNode> rates = twoRates(options.get("steps"));
        double from = rates.get(0).rate();
        double span = rates.get(1).rate() - from;
        YamlNode by = options.get("by");
        double rises = Math.ceil(Math.abs(span) / by.rate() - 1e-9);
        if (by.rate() == 0 || rises >= MAX_STEPS) {
            throw by.expected("a rate that makes at most " + MAX_STEPS + " steps");
        }
        for (int i = 0; i <= rises; i++) {
            double rate = from + Math.copySign(Math.min(i * by.rate(), Math.abs(span)), span);
            String description = constant(options, rate, options.get("each"));
            endPhase(name.derive(name.text() + " step " + (i + 1)), description, options, null);
        }
    }

    private String bursts(Options options) {
        long flows = options.get("burst").integer(1, Integer.MAX_VALUE);
        YamlNode every = options.get("every");
        long periodNanos = every.positiveDurationNanos();
        long totalNanos = options.get("for").positiveDurationNanos();
        YamlNode within = options.get("within", Math.min(periodNanos, TimeUnit.MILLISECONDS.toNanos(100)) + "ns");
        if (within.positiveDurationNanos() > Math.min(periodNanos, totalNanos)) {
            throw within.error("a burst must end within \"every\" and within \"for\"");
        }
        requirePossible(options.get("burst"), flows, periodNanos);
        double base = options.get("rate", "0").rate();
        double peak = base + (double) flows * 1e9 / (double) within.durationNanos();
        boolean poisson = isPoisson(options);
        for (long leftNanos = totalNanos; leftNanos > 0; leftNanos -= periodNanos) {
            long burstNanos = leftNanos < within.durationNanos() ? 0 : within.durationNanos();
            addSegment(
                    every,
                    base == 0 && burstNanos > 0
                            ? Segment.counted(flows, burstNanos, poisson)
                            : Segment.of(peak, peak, burstNanos, poisson));
            addSegment(every, Segment.of(base, base, Math.min(leftNanos, periodNanos) - burstNanos, poisson));
        }
        return flows + " flows within " + Units.time(within.durationNanos()) + " every " + Units.time(periodNanos)
                + (base == 0 ? "" : " on top of " + Units.number(base) + "/s") + describeLength(totalNanos, options);
    }

    private String fixedCount(Options options) {
        long flows = options.get("flows").integer(1, 1_000_000_000_000L);
        Optional<YamlNode> rate = options.find("rate");
        if (rate.isPresent() == options.find("for").isPresent()) {
            throw options.node().error("a number of flows needs either \"rate\" or \"for\"");
        }
        long nanos = rate.map(given -> (long) Math.ceil((double) flows * 1e9 / given.positiveRate()))
                .orElseGet(() -> options.get("for").positiveDurationNanos());
        requirePossible(options.get("flows"), flows, nanos);
        Segment segment = Segment.counted(flows, nanos, isPoisson(options));
        addSegment(options.node(), segment);
        return flows + " flows at " + Units.number(segment.fromRate()) + "/s" + describeLength(nanos, options);
    }

    private void population(Options options, YamlNode name) {
        int ues = options.get("population").integer(1, ProfileParser.MAX_UES);
        YamlNode fill = options.get("fill");
        double rate = fill.text().equalsIgnoreCase("unlimited") ? 0 : fill.positiveRate();
        long nanos = options.get("for").positiveDurationNanos();
        addSegment(options.node(), Segment.of(0, 0, nanos, false));
        String pace = rate == 0 ? "in a closed loop" : "filled at " + Units.number(rate) + "/s";
        endPhase(name, ues + " UEs " + pace + " for " + Units.time(nanos), options, new Phase.Population(ues, rate));
    }

    private static void requirePossible(YamlNode place, long flows, long nanos) {
        if ((double) flows * 1e9 / (double) nanos > Units.MAX_RATE) {
            throw place.error("so many flows in " + Units.time(nanos) + " are above the limit of 100000000/s");
        }
    }

    private void addSegment(YamlNode place, Segment segment) {
        if (segment.nanos() > MAX_NANOS - endNanos) {
            throw place.error("the load is longer than ten years");
        }
        if (segments.size() == MAX_SEGMENTS) {
            throw place.error("the load changes its rate more than " + MAX_SEGMENTS + " times");
        }
        if (segment.nanos() > 0) {
            segments.add(segment);
            endNanos += segment.nanos();
        }
    }

    private void endPhase(YamlNode name, String description, Options options, Phase.@Nullable Population population) {
        name.requireAtMost(phases.size() + 1L, MAX_PHASES, "phases");
        if (!names.add(name.name())) {
            throw name.error("two phases have the name \"" + name.text() + "\"");
        }
        long start = phases.isEmpty() ? 0 : phases.get(phases.size() - 1).endNanos();
        phases.add(new Phase(
                name.text(),
                description,
                start,
                endNanos,
                options.get("thresholds", ""),
                options.get("weights", ""),
                population));
    }

    private static List<YamlNode> twoRates(YamlNode node) {
        if (!node.text().contains("..")) {
            throw node.expected("two rates, such as 100/s..2000/s");
        }
        // In 100..2000/h, both are by the hour.
        YamlNode from = node.rangeEnds().get(0);
        YamlNode to = node.rangeEnds().get(1);
        int per = from.text().contains("/") ? -1 : to.text().indexOf('/');
        return List.of(per < 0 ? from : from.derive(from.text() + to.text().substring(per)), to);
    }

    private static boolean isPoisson(Options options) {
        return options.get("arrivals", "uniform").oneOf(Arrivals.class) == Arrivals.POISSON;
    }

    private static String describeLength(long nanos, Options options) {
        return " for " + Units.time(nanos) + (isPoisson(options) ? ", poisson" : ", uniform");
    }
}
