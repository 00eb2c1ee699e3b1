package io.iuload.ue;

import io.iuload.iu.Causes;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.profile.Domain;
import io.iuload.rnc.Uu;
import io.iuload.table.Table;

/**
 * A registered UE answers its paging, in a flow of its own that does what the network asks until that releases it. The
 * response is timed until the network first acts on it.
 */
final class Paging {
    private final UeSimulator ues;
    private final Legs legs;
    private final Procedure response;
    private final int paging;
    private final int unanswered;

    Paging(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        response = ues.flows.waits.lastProcedure("paging-response");
        paging = ues.catalog.procedure("paging");
        unanswered = ues.catalog.event("pagings-not-answered");
    }

    /** The flow has sent its response before it first runs. */
    void emitAnswer(Domain domain) {
        ues.compiler.emit(new Op(
                domain,
                (flow, leg) -> ues.connections.owns(flow, leg) && !ues.connections.isFinished(leg),
                (flow, leg) -> {
                    ues.flows.again(flow);
                    if (!ues.calls.proceed(flow, leg)) {
                        ues.flows.waits.network(flow, leg);
                    }
                }));
    }

    /** Every RNC of every worker hears it, and most of what a shared core pages is no concern of ours. */
    void onPaging(Uu cell, Domain domain, long imsi) {
        int subscriber = ues.directory.find(imsi);
        int leg = Contexts.row(subscriber, domain);
        if (subscriber == Directory.UNKNOWN || !legs.cell(leg).equals(cell)) {
            return;
        }
        int flow = legs.isRegistered(leg) && !legs.isConnected(leg)
                ? ues.flows.start(ues.compiler.answer(domain), subscriber, Table.NONE)
                : Table.NONE;
        if (flow == Table.NONE) {
            ues.stats().note(unanswered);
            return;
        }
        ues.stats().procedure(paging).attempt();
        ues.stats().procedure(paging).end(Outcome.SUCCEEDED, Causes.NONE);
        ues.connections.request(
                flow,
                leg,
                response,
                ues.uplink.pagingResponse(domain, legs.keySequence(leg), legs.imsi(leg), legs.tmsi(leg)));
    }

    void onServed(int leg) {
        ues.flows.waits.succeed(leg, response);
    }
}
