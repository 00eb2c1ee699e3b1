package io.iuload.transport.sccp;

import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agrona.concurrent.NanoClock;

/** Makes the SCCP of each kind of node, with a route to each of its peers in each domain. */
public final class SccpNodes {
    /** An RNC's references start apart from a core's, as Wireshark can confuse two connections that have the same. */
    private static final int SKIPPED_BY_RNC = 1 << 19;

    private SccpNodes() {}

    /** One worker's part of the core. It takes one buffer for each RNC, which may be the same for all. */
    public static Sccp core(
            Network network,
            List<M3uaSendBuffer> buffers,
            WorkerPartition worker,
            Supplier<ConnectionOwners> owners,
            NanoClock clock) {
        List<Route> routes = IntStream.range(0, Domain.COUNT * buffers.size())
                .mapToObj(route -> new Route(
                        buffers.get(Routes.peer(route)),
                        network.node(Routes.domain(route)),
                        network.rncs().get(Routes.peer(route)).node()))
                .toList();
        Sccp sccp = new Sccp(
                routes,
                worker.of(new Identities.Range(1, Sccp.REFERENCES)),
                worker.index(),
                network.sccp(),
                clock.nanoTime());
        if (buffers.get(0).link().isShared()) {
            sccp.handOffBy(owners.get());
        }
        return sccp;
    }

    /** One worker's part of an RNC. It takes one buffer for each core that it talks to, or each worker of one. */
    public static Sccp rnc(
            Network network, int index, List<M3uaSendBuffer> buffers, WorkerPartition worker, NanoClock clock) {
        List<Route> routes = IntStream.range(0, Domain.COUNT * buffers.size())
                .mapToObj(route -> new Route(
                        buffers.get(Routes.peer(route)),
                        network.rncs().get(index).node(),
                        network.cores().get(route % network.cores().size())))
                .toList();
        Identities.Range references = new Identities.Range(SKIPPED_BY_RNC + 1, Sccp.REFERENCES - SKIPPED_BY_RNC);
        return new Sccp(routes, worker.of(references), worker.index(), network.sccp(), clock.nanoTime());
    }

    /** The same for every RNC of the network, each with its list of buffers. */
    public static List<Transport> rncs(
            Network network, List<List<M3uaSendBuffer>> buffers, WorkerPartition worker, NanoClock clock) {
        return IntStream.range(0, buffers.size())
                .<Transport>mapToObj(index -> rnc(network, index, buffers.get(index), worker, clock))
                .toList();
    }
}
