package io.iuload.run;

import io.iuload.cn.CoreNetwork;
import io.iuload.flow.CompiledRole;
import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.SccpNodes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/**
 * The peer of a run without links: simulated RNCs for a core, with UEs behind them if it has subscribers, and an
 * answering core for UEs. It is not measured.
 */
interface EmbeddedPeer extends Agent {
    @Override
    int doWork();

    long rowsAndTimersInUse();

    @Override
    default String roleName() {
        return "iuload-peer";
    }

    /** Takes one of the run's own roles, and for each RNC its association with each worker. */
    static EmbeddedPeer of(Profile profile, CompiledRole own, List<List<M3uaSendBuffer>> associations, NanoClock clock)
            throws IOException {
        int count = associations.get(0).size();
        if (profile.subscribers().isEmpty()) {
            return new AnsweringRncs(simulatedRncs(profile, associations, clock)
                    .allocate(own.sizing().times(count))
                    .openUserPlane());
        }
        return playing(profileFor(profile, own, count), associations, clock);
    }

    /** Takes the associations of each RNC. */
    static SimulatedRncs simulatedRncs(Profile profile, List<List<M3uaSendBuffer>> associations, NanoClock clock) {
        return new SimulatedRncs(
                profile, SccpNodes.rncs(profile.network(), associations, WorkerPartition.ALL, clock), clock);
    }

    /** Makes the peer that the given profile describes. */
    static EmbeddedPeer playing(Profile other, List<List<M3uaSendBuffer>> associations, NanoClock clock)
            throws IOException {
        int count = associations.get(0).size();
        RunControl control = new RunControl(count);
        List<CompiledRole> roles = new ArrayList<>();
        List<Worker> workers = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            int worker = index;
            List<M3uaSendBuffer> links =
                    associations.stream().map(rnc -> rnc.get(worker)).toList();
            roles.add(Plan.Side.of(other)
                    .newRole(other, new WorkerPartition(index, count), links, clock)
                    .allocate());
            roles.get(index).openSockets();
            if (!other.load().isEmpty()) {
                workers.add(new Worker(roles.get(index), other, index, count, control, clock));
            }
        }
        return new FlowRoles(roles, workers);
    }

    /** Derives the peer's profile from one that has subscribers. */
    static Profile profileFor(Profile profile, CompiledRole own, int workers) {
        return own instanceof CoreNetwork core
                ? profile.forEmbeddedUes(core.answered())
                : profile.forEmbeddedCore(own.sizing().times(workers).ues());
    }

    /** RNCs that have no UEs of their own. */
    record AnsweringRncs(SimulatedRncs rncs) implements EmbeddedPeer {
        @Override
        public int doWork() {
            return rncs.doWork();
        }

        @Override
        public long rowsAndTimersInUse() {
            return rncs.held();
        }
    }

    /** Roles that run flows. Those that have a load have a worker each, and go on answering after it. */
    record FlowRoles(List<CompiledRole> roles, List<Worker> workers) implements EmbeddedPeer {
        @Override
        public int doWork() {
            int work = 0;
            for (int i = 0; i < roles.size(); i++) {
                work += workers.isEmpty() || workers.get(i).isDone()
                        ? roles.get(i).poll()
                        : workers.get(i).doWork();
                roles.get(i).meter().drain(interval -> {});
            }
            return work;
        }

        @Override
        public long rowsAndTimersInUse() {
            return roles.stream().mapToLong(CompiledRole::rowsAndTimersInUse).sum();
        }
    }
}
