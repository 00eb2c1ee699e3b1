package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.Inbox;
import io.iuload.cn.state.Connections;
import io.iuload.flow.FlowRunner;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.transport.Disconnection;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import org.agrona.DirectBuffer;

/** Passes on what the transport delivers, and after each event runs the flows that it has woken. */
final class TransportEvents implements TransportUser {
    private final Transport transport;
    private final Transactions transactions;
    private final Connections connections;
    private final Inbox inbox;
    private final FlowRunner runner;
    private final EventClock clock;

    TransportEvents(
            Transport transport,
            Transactions transactions,
            Connections connections,
            Inbox inbox,
            FlowRunner runner,
            EventClock clock) {
        this.transport = transport;
        this.transactions = transactions;
        this.connections = connections;
        this.inbox = inbox;
        this.runner = runner;
        this.clock = clock;
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        inbox.receive(transport.route(connection), connection, buffer, offset, length);
        runner.run();
        if (transport.isUsers(connection) && !isInUse(connection)) {
            // The RNC opened it, and no flow has taken it.
            transport.release(connection);
        }
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        inbox.receive(route, NONE, buffer, offset, length);
        runner.run();
    }

    @Override
    public void onOverheard(int route, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        inbox.overhear(route, buffer, offset, length);
        runner.run();
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {
        if (isInUse(connection)) {
            clock.onEvent();
            connections.lose(connection, Causes.of(cause));
            runner.run();
        }
    }

    @Override
    public boolean isInUse(int connection) {
        return connections.ue(connection) != NONE;
    }

    @Override
    public void onUnreachable(int route) {
        clock.onEvent();
        inbox.reportUnreachable(route);
        runner.run();
    }

    @Override
    public void onWaitingDataSent(int connection) {
        clock.onEvent();
        transactions.restartTimers(connections.ue(connection), connection);
    }

    @Override
    public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        inbox.countStray(isBeingReleased, buffer, offset, length);
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        inbox.countMalformed(buffer, offset, length);
    }
}
