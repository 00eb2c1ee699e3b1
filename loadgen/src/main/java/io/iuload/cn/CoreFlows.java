package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.connection.Paging;
import io.iuload.cn.management.Overload;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.FlowHistory;
import io.iuload.flow.FlowRole;
import io.iuload.flow.Flows;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.iu.RouteStartUp;
import io.iuload.profile.Domain;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The core as the flow engine sees it. A flow is a UE, and the context of a step is the UE's connection in its domain. */
final class CoreFlows implements FlowRole, FlowHistory.Subjects {
    private final Transport transport;
    private final Flows flows;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;
    private final @Nullable SubscriberRegister subscribers;
    private final RouteStartUp startUp;
    private final Overload overload;
    private final Paging paging;
    private final IuRelease iuRelease;
    private final EventClock clock;

    /** By index: the steps that end the flows. They release what there is, whether or not a route is up. */
    private final BitSet finalReleases = new BitSet();

    CoreFlows(
            Transport transport,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            @Nullable SubscriberRegister subscribers,
            RouteStartUp startUp,
            Overload overload,
            Paging paging,
            IuRelease iuRelease,
            EventClock clock) {
        this.clock = clock;
        this.transport = transport;
        this.flows = flows;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        this.subscribers = subscribers;
        this.startUp = startUp;
        this.overload = overload;
        this.paging = paging;
        this.iuRelease = iuRelease;
    }

    /** Makes the step the last of its flow. */
    void compileFinalRelease(Step release) {
        finalReleases.set(release.index());
        release.needing(Step.Needs.LINK)
                .onlyIf((ue, connection) -> iuRelease.hasUnreleased(ue))
                .does((step, ue, connection) -> iuRelease.releaseAll(ue));
    }

    @Override
    public int startArrival(int program, long key, long dueNanos) {
        clock.onEvent();
        if (overload.sheds(key) || !paging.hasSomeoneToPage(program)) {
            flows.countNotStarted(program);
            return NONE;
        }
        int ue = flows.start(program, key, dueNanos);
        if (ue != NONE) {
            ues.assignImsi(ue);
        }
        return ue;
    }

    @Override
    public int contextOf(int ue, Domain domain) {
        return connections.serving(ue, domain);
    }

    @Override
    public boolean admits(Step step, int ue, int connection) {
        if (connection != NONE || finalReleases.get(step.index())) {
            return true;
        }
        if (step.needs() == Step.Needs.CONNECTION) {
            onNoConnection(ue, step.domain());
            return false;
        }
        boolean isUp = startUp.isUp(ues.route(ue, step.domain()));
        if (!isUp) {
            flows.fail(ue, Causes.LINK_DOWN);
        }
        return isUp;
    }

    private void onNoConnection(int ue, Domain domain) {
        if (transactions.first(ue) != NONE) {
            // A step that did not wait may still be opening it. The flow is woken when that transaction ends.
            return;
        }
        if (ues.hasLeft(ue, domain)) {
            flows.end(ue);
        } else {
            flows.fail(ue, Causes.NO_CONNECTION);
        }
    }

    @Override
    public int linkCount() {
        return transport.routeCount() / Domain.COUNT;
    }

    @Override
    public int linkOf(int ue, int connection) {
        return ues.rnc(ue);
    }

    @Override
    public boolean isLinkFull(int rnc) {
        return transport.isCongested(Routes.of(rnc, Domain.CS));
    }

    @Override
    public void onLinkStaysFull(int ue) {
        connections.closeAll(ue);
    }

    @Override
    public boolean endsIfNotConfirmed(int connection) {
        if (connection == NONE || transport.isConfirmed(connection)) {
            return false;
        }
        transport.noteNotConfirmed(connection);
        connections.lose(connection, Causes.CONNECTION_NOT_CONFIRMED);
        return true;
    }

    /** No release would end a connectionless request, such as a paging. */
    @Override
    public void onStopped(int ue) {
        transactions.abandonAll(ue, NONE);
    }

    @Override
    public void onFinished(int ue) {
        connections.closeAll(ue);
        if (subscribers != null) {
            subscribers.unbind(ue);
        }
    }

    @Override
    public boolean hasConnections() {
        return connections.table().size() > 0;
    }

    @Override
    public int flowOf(int ue) {
        return flows.programOf(ue);
    }

    @Override
    public long imsi(int ue) {
        return ues.imsi(ue);
    }
}
