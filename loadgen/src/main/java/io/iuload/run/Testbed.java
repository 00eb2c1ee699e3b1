package io.iuload.run;

import io.iuload.capture.Capture;
import io.iuload.capture.Tap;
import io.iuload.core.Core;
import io.iuload.engine.RunControl;
import io.iuload.engine.Worker;
import io.iuload.iu.Sizing;
import io.iuload.link.EmbeddedAeron;
import io.iuload.m3ua.Association;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;
import org.jspecify.annotations.Nullable;

/** Workers and simulated RNCs, with a link between each worker and each RNC. */
record Testbed(List<Worker> workers, SimulatedRncs rncs) {
    /** The links come worker by worker, and within that RNC by RNC. */
    static Testbed build(
            Profile profile, List<EmbeddedAeron.Pair> links, @Nullable Capture capture, RunControl control) {
        NanoClock clock = SystemNanoClock.INSTANCE;
        int rncCount = profile.network().rncs().size();
        int count = links.size() / rncCount;
        List<List<Association>> farEnds = Stream.<List<Association>>generate(ArrayList::new)
                .limit(rncCount)
                .toList();
        List<Worker> workers = new ArrayList<>();
        Sizing sizing = new Sizing(0, 1, 0);
        for (int index = 0; index < count; index++) {
            List<Tap> taps = capture == null ? Collections.nCopies(rncCount, Tap.NONE) : capture.taps(rncCount);
            List<Association> nearEnds = new ArrayList<>();
            for (int rnc = 0; rnc < rncCount; rnc++) {
                EmbeddedAeron.Pair pair = links.get(index * rncCount + rnc);
                nearEnds.add(new Association(pair.near(), taps.get(rnc)));
                farEnds.get(rnc).add(new Association(pair.far(), Tap.NONE));
            }
            Core core = new Core(profile, new Core.Share(index, count), nearEnds, clock).allocate();
            workers.add(new Worker(core, profile, index, count, control, clock));
            sizing = core.sizing();
        }
        return new Testbed(workers, new SimulatedRncs(profile, farEnds, clock).allocate(sizing.times(count)));
    }

    boolean isDone() {
        return workers.stream().allMatch(Worker::isDone);
    }
}
