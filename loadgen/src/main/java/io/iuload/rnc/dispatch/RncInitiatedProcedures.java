package io.iuload.rnc.dispatch;

import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.StringView;
import io.iuload.rnc.state.ConnectionListener;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.table.Column;
import io.iuload.table.TimerWheel;
import io.iuload.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Starts the RNC's own procedures: on a {@link Cue} from the core, or after a set time in a share of the connections. */
public final class RncInitiatedProcedures implements ConnectionListener {
    /** Starts one procedure. */
    public interface Action {
        /** The flags are those of the {@link Cue}, or 0 if there was none. */
        void start(int connection, int flags);
    }

    private record Registered(String name, Cue cue, Action action, boolean canBePlanned) {}

    private record Planned(Action action, double cumulativeShare, long delayNanos) {}

    private final RncSettings settings;
    private final RncTimers timers;
    private final Transport transport;
    private final RelocationStates relocations;
    private final List<Registered> registered = new ArrayList<>();
    private final List<Planned> planned = new ArrayList<>();
    private final Column plannedIndex;
    private final TimerWheel plannedStarts;
    private long suspendedUntilNanos = Long.MIN_VALUE;

    public RncInitiatedProcedures(
            RncSettings settings, RncTimers timers, Transport transport, RelocationStates relocations) {
        this.settings = settings;
        this.timers = timers;
        this.transport = transport;
        this.relocations = relocations;
        plannedIndex = transport.connections().column();
        plannedStarts = timers.newWheel(transport.connections(), TimerWheel.FINE, this::startPlanned);
    }

    void add(String name, Action action, boolean canBePlanned) {
        if (indexOf(name) >= 0) {
            throw new IllegalStateException(name + " has two actions");
        }
        registered.add(new Registered(name, new Cue(Domain.CS, name, 0), action, canBePlanned));
    }

    void wrap(String name, UnaryOperator<Action> wrapper) {
        int index = indexOf(name);
        if (index < 0) {
            throw new IllegalStateException(name + " has no action to wrap");
        }
        Registered old = registered.get(index);
        registered.set(index, new Registered(name, old.cue(), wrapper.apply(old.action()), old.canBePlanned()));
    }

    private int indexOf(String name) {
        return registered.stream().map(Registered::name).toList().indexOf(name);
    }
    /** Reads the setting {@code starts}. All procedures must have been registered. */
    public void readPlan() {
        Map<String, Action> actions = new TreeMap<>();
        registered.stream().filter(Registered::canBePlanned).forEach(each -> actions.put(each.name(), each.action()));
        YamlNode starts = settings.options().get("starts", "");
        double total = 0;
        for (YamlNode.Entry entry : starts.wordEntries()) {
            Options options = entry.value().options("share").only("share", "after");
            total += options.get("share").share();
            planned.add(new Planned(
                    entry.key().oneOf("procedure", actions),
                    total,
                    options.get("after", "1s").durationNanos()));
        }
        if (total > 1 + 1e-9) {
            throw starts.error("the shares add up to more than 100%");
        }
    }
    /** Starts a procedure if the NAS message is its cue, and returns whether it was. */
    public boolean startIfCue(int connection, StringView nas) {
        for (int i = 0; i < registered.size(); i++) {
            int flags = registered.get(i).cue().match(nas);
            if (flags >= 0) {
                registered.get(i).action().start(connection, flags);
                return true;
            }
        }
        return false;
    }

    @Override
    public void onAttached(int connection) {
        double draw = planned.isEmpty() ? 1 : settings.nextUniform();
        for (int i = 0; i < planned.size(); i++) {
            if (draw < planned.get(i).cumulativeShare()) {
                plannedIndex.set(connection, i);
                plannedStarts.schedule(
                        connection, timers.nowNanos() + planned.get(i).delayNanos());
                return;
            }
        }
    }

    @Override
    public void onDetaching(int connection) {
        plannedStarts.cancel(connection);
    }

    private void startPlanned(int connection) {
        if (!isSuspended() && transport.isConfirmed(connection) && !relocations.isIncoming(connection)) {
            planned.get(plannedIndex.get(connection)).action().start(connection, 0);
        }
    }
    /** For this long, the RNC starts only what a cue asks for. */
    public void suspend(long durationNanos) {
        suspendedUntilNanos = timers.nowNanos() + durationNanos;
    }

    public boolean isSuspended() {
        return timers.nowNanos() < suspendedUntilNanos;
    }
}
