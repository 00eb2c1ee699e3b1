package io.iuload.ue;

import io.iuload.flow.FlowRole;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.profile.Domain;

/** What the flow engine needs to know of UEs. Each RNC is a link of its own, which can be full while others are not. */
final class UeRole implements FlowRole {
    private final UeDomainContexts contexts;
    private final ServingRncs rncs;
    private final UeFlows ueFlows;
    private final Connections connections;
    private final Transactions transactions;

    UeRole(
            UeDomainContexts contexts,
            ServingRncs rncs,
            UeFlows ueFlows,
            Connections connections,
            Transactions transactions) {
        this.contexts = contexts;
        this.rncs = rncs;
        this.ueFlows = ueFlows;
        this.connections = connections;
        this.transactions = transactions;
    }

    @Override
    public int startArrival(int program, long key, long dueNanos) {
        return ueFlows.startArrival(program, key, dueNanos);
    }

    @Override
    public int contextOf(int flow, Domain domain) {
        return ueFlows.contextOf(flow, domain);
    }

    @Override
    public boolean admits(Step step, int flow, int context) {
        return connections.admit(flow, context);
    }

    @Override
    public int linkCount() {
        return rncs.count();
    }

    @Override
    public int linkOf(int flow, int context) {
        return contexts.rnc(context);
    }

    @Override
    public boolean isLinkFull(int link) {
        return rncs.get(link).isCongested();
    }

    @Override
    public void onLinkStaysFull(int flow) {
        connections.dropAll(flow);
    }

    @Override
    public boolean endsIfNotConfirmed(int context) {
        return connections.dropIfNotConfirmed(context);
    }

    @Override
    public void onStopped(int flow) {
        transactions.abandonAll(flow);
    }

    @Override
    public void onFinished(int flow) {
        connections.dropAll(flow);
        ueFlows.onFinished(flow);
    }

    @Override
    public boolean hasConnections() {
        return rncs.hasConnections();
    }
}
