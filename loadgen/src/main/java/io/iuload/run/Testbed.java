package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.core.Core;
import io.iuload.core.WorkerSteering;
import io.iuload.engine.RunControl;
import io.iuload.engine.Worker;
import io.iuload.iu.Sizing;
import io.iuload.link.EmbeddedAeron;
import io.iuload.link.Switchboard;
import io.iuload.m3ua.Association;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

/** The workers of a run, and the agents that its threads are to drive. */
record Testbed(List<Worker> workers, List<Agent> threads) {
    private static final NanoClock CLOCK = SystemNanoClock.INSTANCE;

    /** With simulated RNCs, on a thread of their own, and a link between each worker and each RNC. */
    static Testbed embedded(
            Profile profile, int count, Supplier<EmbeddedAeron.Pair> links, Taps taps, RunControl control)
            throws IOException {
        List<List<Association>> farEnds = Stream.<List<Association>>generate(ArrayList::new)
                .limit(profile.network().rncs().size())
                .toList();
        List<Worker> workers = new ArrayList<>();
        Sizing sizing = new Sizing(0, 1, 0);
        for (int index = 0; index < count; index++) {
            Supplier<Tap> tap = taps.forThread();
            List<Association> nearEnds = new ArrayList<>();
            for (List<Association> rnc : farEnds) {
                EmbeddedAeron.Pair pair = links.get();
                nearEnds.add(new Association(pair.near(), tap.get()));
                rnc.add(new Association(pair.far(), Tap.NONE));
            }
            Core core = new Core(profile, new Core.Share(index, count), nearEnds, CLOCK).allocate();
            workers.add(new Worker(core, profile, index, count, control, CLOCK));
            sizing = core.sizing();
        }
        Agent rncs = new SimulatedRncs(profile, farEnds, CLOCK)
                .allocate(sizing.times(count))
                .openUserPlane();
        return new Testbed(
                workers, Stream.concat(workers.stream(), Stream.of(rncs)).toList());
    }

    /** An RNC may answer on any association, so several workers share them all, through the first one's thread. */
    static Testbed linked(Profile profile, int count, Peers peers, RunControl control) {
        Switchboard board = count == 1 ? null : peers.shared(count, new WorkerSteering(profile, count));
        List<Worker> workers = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Association association = new Association(board == null ? peers.links() : board.port(index), Tap.NONE);
            Core core = new Core(
                    profile,
                    new Core.Share(index, count),
                    Collections.nCopies(profile.network().rncs().size(), association),
                    CLOCK);
            workers.add(new Worker(core.allocate(), profile, index, count, control, CLOCK));
        }
        List<Agent> threads = new ArrayList<>(workers);
        if (board != null) {
            threads.set(0, new org.agrona.concurrent.CompositeAgent(board, workers.get(0)));
        }
        return new Testbed(workers, threads);
    }

    boolean isDone() {
        return workers.stream().allMatch(Worker::isDone);
    }
}
