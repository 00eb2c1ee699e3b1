package io.iuload.recording;

import io.iuload.profile.Node;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * How a recording is played.
 *
 * @param speed by which time is compressed, holds included
 * @param scale UEs for each recorded one
 * @param loops how often, or {@link #FOREVER}
 * @param limitNanos when the arrivals stop at the latest
 */
public record Pace(double speed, long scale, long loops, long limitNanos) {
    public static final long FOREVER = Long.MAX_VALUE;
    public static final long LONGEST = TimeUnit.DAYS.toNanos(360);

    /** A profile loops by repeating its phases. */
    private static final int MAX_PHASES = 10_000;

    private static final long USUAL_DRAIN = TimeUnit.SECONDS.toNanos(30);
    private static final long MAX_UES = 16_000_000;

    /** Whether only an interrupt ends it. */
    public boolean isEndless() {
        return loops == FOREVER && limitNanos == LONGEST;
    }

    /** With one rate in place of the load, for as long as the limit or else the load. */
    public Profile apply(Profile profile, Node rate) {
        double nanos = limitNanos < LONGEST ? (double) limitNanos : (double) profile.loadNanos() / speed;
        Node phase = rate.with("rate", rate).with("for", rate.derive(time(nanos)));
        return apply(profile)
                .with(
                        "load",
                        Node.list(
                                "--rate",
                                List.of(
                                        profile.load().isPoisson()
                                                ? phase.with("arrivals", rate.derive("poisson"))
                                                : phase)));
    }

    /** The same profile, with its rates, times and numbers of UEs changed. */
    public Profile apply(Profile profile) {
        Profile paced = profile.with("flows", holds(profile.section("flows")));
        long drain = Math.max(
                Math.round((double) profile.drainNanos() / speed), Math.min(profile.drainNanos(), USUAL_DRAIN));
        paced = paced.with("drain", profile.source().derive(time((double) drain)));
        if (profile.maxUes().isPresent()) {
            paced = paced.with(
                    "max-ues",
                    profile.source()
                            .derive(""
                                    + Math.min(MAX_UES, scale * profile.maxUes().getAsInt())));
        }
        List<Node> once =
                profile.section("load").items().stream().map(this::phase).toList();
        return once.isEmpty() ? paced : paced.with("load", Node.list("--speed and --scale", repeat(paced, once)));
    }

    private List<Node> repeat(Profile profile, List<Node> once) {
        long[] lengths =
                once.stream().mapToLong(phase -> length(profile, phase)).toArray();
        if (loops != FOREVER && loops > 1 && loops > MAX_PHASES / once.size()) {
            throw new ProfileException(
                    "--loop", "this load can be played " + Math.max(1, MAX_PHASES / once.size()) + " times at most");
        }
        long count = loops == FOREVER ? Math.max(MAX_PHASES, once.size()) : loops * once.size();
        List<Node> phases = new ArrayList<>();
        for (long left = limitNanos; left > 0 && phases.size() < count; ) {
            int index = phases.size() % once.size();
            int lap = phases.size() / once.size() + 1;
            Node phase = lengths[index] > left ? shorten(once.get(index), left, lengths[index]) : once.get(index);
            phases.add(lap == 1 ? phase : change(phase, name -> name.text() + ", loop " + lap, "name"));
            left -= lengths[index];
        }
        return phases;
    }

    private static long length(Profile profile, Node phase) {
        return phase.options()
                .find("for")
                .map(Node::duration)
                .orElseGet(() ->
                        profile.with("load", Node.list("load", List.of(phase))).loadNanos());
    }

    private static Node shorten(Node phase, long nanos, long whole) {
        double share = (double) nanos / (double) whole;
        Node shorter = change(phase, length -> time((double) nanos), "for");
        return change(
                shorter,
                ramp -> {
                    double from = ramp.ends().get(0).rate();
                    return Words.exact(from) + ".."
                            + Words.exact(from + share * (ramp.ends().get(1).rate() - from));
                },
                "ramp");
    }

    private Node phase(Node given) {
        Node phase = change(given, this::time, "for", "each", "every", "within");
        phase = change(
                phase,
                rate -> rate.text().equalsIgnoreCase("unlimited") ? rate.text() : rate(rate),
                "rate",
                "by",
                "fill");
        phase = change(
                phase,
                rates -> rate(rates.ends().get(0)) + ".." + rate(rates.ends().get(1)),
                "ramp",
                "steps");
        return change(
                phase, count -> "" + scale * count.integer(1, Long.MAX_VALUE / scale), "burst", "flows", "population");
    }

    private Node holds(Node node) {
        if (node.isList()) {
            return Node.list("flows", node.items().stream().map(this::holds).toList());
        }
        Node changed = node;
        if (node.isMap()) {
            for (Node.Entry entry : node.entries().values()) {
                Node value = entry.value();
                boolean hold = entry.key().text().equalsIgnoreCase("hold")
                        && !(value.isMap() && value.entries().containsKey("steps"));
                changed = changed.with(entry.key().text(), hold ? hold(value) : holds(value));
            }
        }
        return changed;
    }

    private Node hold(Node value) {
        return value.isMap() ? change(value, this::time, "for", "exponential") : value.derive(time(value));
    }

    private static Node change(Node map, Function<Node, String> how, String... keys) {
        Node changed = map;
        for (String key : keys) {
            Node.Entry entry = map.entries().get(key);
            changed = entry == null ? changed : changed.with(key, entry.value().derive(how.apply(entry.value())));
        }
        return changed;
    }

    private String rate(Node rate) {
        return Words.exact(rate.rate() * speed * (double) scale) + "/s";
    }

    private String time(Node time) {
        return time((double) time.duration() / speed);
    }

    static String time(double nanos) {
        return Words.exact(Math.ceil(nanos) / 1e9) + "s";
    }
}
