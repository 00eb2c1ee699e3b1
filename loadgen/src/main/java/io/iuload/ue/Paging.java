package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.metrics.Meter;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.rnc.UeServingRnc;

/**
 * A registered UE answers its paging, in a flow of its own that does what the network asks until that releases it. The
 * response is timed until the network first acts on it.
 */
final class Paging {
    private final Uplink uplink = new Uplink();
    private final UeDomainContexts contexts;
    private final Directory directory;
    private final ServingRncs rncs;
    private final UeFlows ueFlows;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;
    private final Meter meter;
    private final int notAnsweredEvent;

    Paging(
            UeDomainContexts contexts,
            Directory directory,
            ServingRncs rncs,
            UeFlows ueFlows,
            Connections connections,
            Requests requests,
            UeProcedures procedures,
            Meter meter) {
        this.contexts = contexts;
        this.directory = directory;
        this.rncs = rncs;
        this.ueFlows = ueFlows;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
        this.meter = meter;
        notAnsweredEvent = meter.catalog().event("pagings-not-answered");
    }

    /** Every RNC of every worker hears it, and most of what a shared core pages is no concern of ours. */
    void onPaging(UeServingRnc rnc, Domain domain, long imsi) {
        int subscriber = directory.find(imsi);
        int context = Contexts.row(subscriber, domain);
        if (subscriber == Directory.UNKNOWN || !rncs.of(context).equals(rnc)) {
            return;
        }
        boolean listens = contexts.isRegistered(context) && !contexts.isConnected(context);
        int flow = listens ? ueFlows.startPagingAnswer(context) : NONE;
        if (flow == NONE || !requests.hasRoomFor(flow)) {
            meter.current().countEvent(notAnsweredEvent);
            return;
        }
        procedures.paging.count();
        NasWriter response = uplink.pagingResponse(
                domain, contexts.keySequence(context), contexts.imsi(context), contexts.tmsi(context));
        connections.request(null, flow, context, procedures.pagingResponse, response);
    }

    /** The network has acted on the connection, which ends the timing of a paging response. */
    void onServed(int context) {
        requests.succeed(context, procedures.pagingResponse);
    }
}
