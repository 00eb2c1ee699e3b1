package io.iuload.recording.replay;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.YamlNode;
import io.iuload.recording.ProfileText;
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
public record ReplaySettings(double speed, long scale, long loops, long limitNanos) {
    public static final long FOREVER = Long.MAX_VALUE;
    public static final long MAX_NANOS = TimeUnit.DAYS.toNanos(360);

    /** A profile loops by repeating its phases. */
    private static final int MAX_PHASES = 10_000;

    private static final long DEFAULT_DRAIN_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final long MAX_UES = 16_000_000;

    /** Returns whether only an interrupt ends the replay. */
    public boolean isEndless() {
        return loops == FOREVER && limitNanos == MAX_NANOS;
    }

    /** Scales the profile and puts one rate in place of its load, for as long as the limit or else the load lasts. */
    public Profile apply(Profile profile, YamlNode rate) {
        double nanos = limitNanos < MAX_NANOS ? (double) limitNanos : (double) profile.loadNanos() / speed;
        YamlNode phase = rate.with("rate", rate).with("for", rate.derive(time(nanos)));
        return apply(profile)
                .with(
                        "load",
                        YamlNode.list(
                                "--rate",
                                List.of(
                                        profile.load().isPoisson()
                                                ? phase.with("arrivals", rate.derive("poisson"))
                                                : phase)));
    }

    /** Returns the same profile with its rates, times and numbers of UEs changed. */
    public Profile apply(Profile profile) {
        Profile paced = profile.with("flows", scaleHolds(profile.section("flows")));
        long drainNanos = Math.max(
                Math.round((double) profile.drainNanos() / speed), Math.min(profile.drainNanos(), DEFAULT_DRAIN_NANOS));
        paced = paced.with("drain", profile.source().derive(time((double) drainNanos)));
        if (profile.maxUes().isPresent()) {
            paced = paced.with(
                    "max-ues",
                    profile.source()
                            .derive(""
                                    + Math.min(MAX_UES, scale * profile.maxUes().getAsInt())));
        }
        List<YamlNode> once =
                profile.section("load").items().stream().map(this::scalePhase).toList();
        return once.isEmpty() ? paced : paced.with("load", YamlNode.list("--speed and --scale", repeat(paced, once)));
    }

    private List<YamlNode> repeat(Profile profile, List<YamlNode> once) {
        long[] phaseNanos =
                once.stream().mapToLong(phase -> phaseNanos(profile, phase)).toArray();
        if (loops != FOREVER && loops > 1 && loops > MAX_PHASES / once.size()) {
            throw new ProfileException(
                    "--loop", "this load can be played " + Math.max(1, MAX_PHASES / once.size()) + " times at most");
        }
        long count = loops == FOREVER ? Math.max(MAX_PHASES, once.size()) : loops * once.size();
        List<YamlNode> phases = new ArrayList<>();
        for (long leftNanos = limitNanos; leftNanos > 0 && phases.size() < count; ) {
            int index = phases.size() % once.size();
            int loop = phases.size() / once.size() + 1;
            YamlNode phase = phaseNanos[index] > leftNanos
                    ? shorten(once.get(index), leftNanos, phaseNanos[index])
                    : once.get(index);
            phases.add(loop == 1 ? phase : change(phase, name -> name.text() + ", loop " + loop, "name"));
            leftNanos -= phaseNanos[index];
        }
        return phases;
    }

    private static long phaseNanos(Profile profile, YamlNode phase) {
        return phase.options()
                .find("for")
                .map(YamlNode::durationNanos)
                .orElseGet(() -> profile.with("load", YamlNode.list("load", List.of(phase)))
                        .loadNanos());
    }

    private static YamlNode shorten(YamlNode phase, long nanos, long wholeNanos) {
        double share = (double) nanos / (double) wholeNanos;
        YamlNode shorter = change(phase, length -> time((double) nanos), "for");
        return change(
                shorter,
                ramp -> {
                    double from = ramp.rangeEnds().get(0).rate();
                    return ProfileText.exact(from) + ".."
                            + ProfileText.exact(
                                    from + share * (ramp.rangeEnds().get(1).rate() - from));
                },
                "ramp");
    }

    private YamlNode scalePhase(YamlNode given) {
        YamlNode phase = change(given, this::time, "for", "each", "every", "within");
        phase = change(
                phase,
                rate -> rate.text().equalsIgnoreCase("unlimited") ? rate.text() : scaleRate(rate),
                "rate",
                "by",
                "fill");
        phase = change(
                phase,
                rates -> scaleRate(rates.rangeEnds().get(0)) + ".."
                        + scaleRate(rates.rangeEnds().get(1)),
                "ramp",
                "steps");
        return change(
                phase, count -> "" + scale * count.integer(1, Long.MAX_VALUE / scale), "burst", "flows", "population");
    }

    private YamlNode scaleHolds(YamlNode node) {
        if (node.isList()) {
            return YamlNode.list(
                    "flows", node.items().stream().map(this::scaleHolds).toList());
        }
        YamlNode changed = node;
        if (node.isMap()) {
            for (YamlNode.Entry entry : node.entries().values()) {
                YamlNode value = entry.value();
                boolean hold = entry.key().text().equalsIgnoreCase("hold")
                        && !(value.isMap() && value.entries().containsKey("steps"));
                changed = changed.with(entry.key().text(), hold ? scaleHold(value) : scaleHolds(value));
            }
        }
        return changed;
    }

    private YamlNode scaleHold(YamlNode value) {
        return value.isMap() ? change(value, this::time, "for", "exponential") : value.derive(time(value));
    }

    private static YamlNode change(YamlNode map, Function<YamlNode, String> how, String... keys) {
        YamlNode changed = map;
        for (String key : keys) {
            YamlNode.Entry entry = map.entries().get(key);
            changed = entry == null ? changed : changed.with(key, entry.value().derive(how.apply(entry.value())));
        }
        return changed;
    }

    private String scaleRate(YamlNode rate) {
        return ProfileText.exact(rate.rate() * speed * (double) scale) + "/s";
    }

    private String time(YamlNode time) {
        return time((double) time.durationNanos() / speed);
    }

    static String time(double nanos) {
        return ProfileText.exact(Math.ceil(nanos) / 1e9) + "s";
    }
}
