package io.iuload.bench;

import io.iuload.capture.Tap;
import io.iuload.cn.CoreNetwork;
import io.iuload.cn.UeOwners;
import io.iuload.load.Role;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.SccpNodes;
import java.util.List;
import org.agrona.concurrent.SystemNanoClock;

/** A core and a simulated RNC on one thread, with all checks and counts, which are ready for their first flow. */
final class Pair {
    private final CoreNetwork core;
    private final SimulatedRncs rnc;
    private long flows;

    /** The observer is told just before and just after the core takes its memory. */
    Pair(String yaml, Runnable observer) {
        Profile profile = Profile.of("bench", yaml + "\nseed: 1\nnetwork: {rncs: [{id: 1}]}");
        MemoryLink link = new MemoryLink();
        observer.run();
        core = new CoreNetwork(
                        profile,
                        WorkerPartition.ALL,
                        SccpNodes.core(
                                profile.network(),
                                List.of(new M3uaSendBuffer(link, Tap.NONE)),
                                WorkerPartition.ALL,
                                () -> new UeOwners(profile, 1),
                                SystemNanoClock.INSTANCE),
                        SystemNanoClock.INSTANCE)
                .allocate();
        observer.run();
        rnc = new SimulatedRncs(
                        profile,
                        SccpNodes.rncs(
                                profile.network(),
                                List.of(List.of(new M3uaSendBuffer(link.far(), Tap.NONE))),
                                WorkerPartition.ALL,
                                SystemNanoClock.INSTANCE),
                        SystemNanoClock.INSTANCE)
                .allocate(core.sizing());
        while (core.prepare() == Role.Readiness.PENDING) {
            settle();
        }
    }

    /** Runs a flow for as long as it has anything to do, and returns how many have succeeded. */
    long start() {
        core.flows().arrive(flows++, System.nanoTime());
        core.flush();
        settle();
        return core.meter().current().count(Count.SUCCEEDED);
    }

    private void settle() {
        while (rnc.doWork() + core.poll() > 0) {
            Thread.onSpinWait();
        }
    }

    /** Every flow that was started has either succeeded or is held with a RAB. */
    void check(long held) {
        core.closeInterval();
        Interval seen = core.meter().current();
        if (seen.count(Count.SUCCEEDED) != flows - held || seen.activeRabs() != held) {
            throw new IllegalStateException("of %d flows, %d succeeded and %d hold a RAB"
                    .formatted(flows, seen.count(Count.SUCCEEDED), seen.activeRabs()));
        }
    }
}
