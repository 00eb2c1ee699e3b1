package io.iuload.rnc;

import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.ranap.StringView;
import io.iuload.table.Column;
import io.iuload.table.TimerWheel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the RNC starts by itself: on a cue from the core, or after a time in a share of its connections. */
final class Initiatives {
    /** The flags are those of {@link Cue}. */
    interface Action {
        void start(int connection, int flags);
    }

    private record Known(Cue cue, Action action) {}

    private record Planned(Action action, double shareUpTo, long afterNanos) {}

    private final Rnc rnc;
    private final Map<String, Known> byName = new TreeMap<>();
    private final List<Known> known = new ArrayList<>();
    private final List<Planned> planned = new ArrayList<>();
    private final Column plan;
    private final TimerWheel timers;
    private long quietUntil = Long.MIN_VALUE;

    Initiatives(Rnc rnc) {
        this.rnc = rnc;
        plan = rnc.ues.connections.column();
        timers = rnc.wheel(rnc.ues.connections, TimerWheel.FINE, this::onTime);
    }

    void add(String name, Action action) {
        addCue(name, action);
        byName.put(name, known.get(known.size() - 1));
    }

    /** For what needs the cue's flags, and so cannot be planned under {@code starts}. */
    void addCue(String name, Action action) {
        known.add(new Known(new Cue(Domain.CS, name, 0), action));
    }

    /** Reads {@code starts}, once all procedures have been added. */
    void configure() {
        Node starts = rnc.settings.options.get("starts", "");
        double total = 0;
        for (Node.Entry entry : starts.wordEntries()) {
            Options options = entry.value().options("share").only("share", "after");
            total += options.get("share").share();
            planned.add(new Planned(
                    entry.key().oneOf("procedure", byName).action(),
                    total,
                    options.get("after", "1s").duration()));
        }
        if (total > 1 + 1e-9) {
            throw starts.error("the shares add up to more than 100%");
        }
    }

    /** Returns whether the message was a cue. */
    boolean onNas(int connection, StringView nas) {
        for (int i = 0; i < known.size(); i++) {
            int flags = known.get(i).cue().match(nas);
            if (flags >= 0) {
                known.get(i).action().start(connection, flags);
                return true;
            }
        }
        return false;
    }

    void onConnected(int connection) {
        double draw = planned.isEmpty() ? 1 : rnc.settings.uniform();
        for (int i = 0; i < planned.size(); i++) {
            if (draw < planned.get(i).shareUpTo()) {
                plan.set(connection, i);
                timers.schedule(connection, rnc.now() + planned.get(i).afterNanos());
                return;
            }
        }
    }

    private void onTime(int connection) {
        if (!isQuiet() && rnc.transport.isConfirmed(connection) && !rnc.target.isPending(connection)) {
            planned.get(plan.get(connection)).action().start(connection, 0);
        }
    }

    /** While the core is overloaded, the RNC starts only what it is cued to. */
    void keepQuiet(long nanos) {
        quietUntil = rnc.now() + nanos;
    }

    boolean isQuiet() {
        return rnc.now() < quietUntil;
    }

    void forget(int connection) {
        timers.cancel(connection);
    }
}
