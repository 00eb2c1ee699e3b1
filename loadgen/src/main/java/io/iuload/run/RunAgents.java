package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.cn.UeOwners;
import io.iuload.flow.CompiledRole;
import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.EmbeddedAeron;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.PointCodeDemux;
import io.iuload.transport.sccp.WorkerSteering;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.CompositeAgent;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

/** The workers of a run, and the agents that its threads are to drive. */
record RunAgents(List<Worker> workers, List<Agent> threads) {
    private static final NanoClock CLOCK = SystemNanoClock.INSTANCE;

    /** Gives the embedded peer a thread of its own, and each worker a link to each RNC. */
    static RunAgents embedded(Profile profile, int count, List<EmbeddedAeron.Pair> links, Taps taps, RunControl control)
            throws IOException {
        List<List<M3uaSendBuffer>> farEnds = Stream.<List<M3uaSendBuffer>>generate(ArrayList::new)
                .limit(profile.network().rncs().size())
                .toList();
        Iterator<EmbeddedAeron.Pair> unused = links.iterator();
        List<CompiledRole> roles = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Supplier<Tap> tap = taps.forThread(profile.network());
            List<M3uaSendBuffer> nearEnds = new ArrayList<>();
            for (List<M3uaSendBuffer> rnc : farEnds) {
                EmbeddedAeron.Pair pair = unused.next();
                nearEnds.add(new M3uaSendBuffer(pair.near(), tap.get()));
                rnc.add(new M3uaSendBuffer(pair.far(), Tap.NONE));
            }
            roles.add(Plan.Side.of(profile).newRole(profile, new WorkerPartition(index, count), nearEnds, CLOCK));
        }
        List<Worker> workers = workers(profile, roles, control);
        Agent peer = EmbeddedPeer.of(profile, roles.get(0), farEnds, CLOCK);
        return new RunAgents(
                workers, Stream.concat(workers.stream(), Stream.of(peer)).toList());
    }

    /** The peer may answer on any association, so several workers share them all, through the first one's thread. */
    static RunAgents linked(Profile profile, int count, ExternalLinks externalLinks, RunControl control)
            throws IOException {
        WorkerLinkMux mux = count == 1
                ? null
                : externalLinks.sharedAmong(count, new WorkerSteering(count, new UeOwners(profile, count)));
        Plan.Side side = Plan.Side.of(profile);
        List<CompiledRole> roles = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Link link = mux == null ? externalLinks.unsharedLink() : mux.port(index);
            roles.add(side.newRole(
                    profile, new WorkerPartition(index, count), associations(side, link, profile.network()), CLOCK));
        }
        List<Worker> workers = workers(profile, roles, control);
        List<Agent> threads = new ArrayList<>(workers);
        threads.set(
                0,
                new LinkOwner(externalLinks, mux == null ? workers.get(0) : new CompositeAgent(mux, workers.get(0))));
        return new RunAgents(workers, threads);
    }

    /** The agent that polls the links. It takes them over only when its thread runs, so they are never unanswered. */
    private record LinkOwner(ExternalLinks externalLinks, Agent agent) implements Agent {
        @Override
        public void onStart() {
            externalLinks.resume();
            agent.onStart();
        }

        @Override
        public int doWork() throws Exception {
            return agent.doWork();
        }

        @Override
        public void onClose() {
            agent.onClose();
        }

        @Override
        public String roleName() {
            return agent.roleName();
        }
    }

    /** A core has one SCCP for all its RNCs, while each RNC has its own. */
    private static List<M3uaSendBuffer> associations(Plan.Side side, Link link, Network network) {
        if (side == Plan.Side.CORE) {
            return Collections.nCopies(network.rncs().size(), new M3uaSendBuffer(link, Tap.NONE));
        }
        PointCodeDemux demux = new PointCodeDemux(link, network.rncPointCodes());
        return IntStream.range(0, network.rncs().size())
                .mapToObj(rnc -> new M3uaSendBuffer(demux.branch(rnc), Tap.NONE))
                .toList();
    }

    private static List<Worker> workers(Profile profile, List<CompiledRole> roles, RunControl control)
            throws IOException {
        List<Worker> workers = new ArrayList<>();
        for (CompiledRole role : roles) {
            role.allocate().openSockets();
            workers.add(new Worker(role, profile, workers.size(), roles.size(), control, CLOCK));
        }
        return workers;
    }

    boolean isDone() {
        return workers.stream().allMatch(Worker::isDone);
    }
}
