package io.iuload.rnc.dispatch;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncListener.ProtocolError;
import io.iuload.rnc.state.UeContexts;
import io.iuload.transport.Disconnection;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import org.agrona.DirectBuffer;

/** Takes the transport's events. A message goes to the {@link Dispatcher}, at once or after its {@link ServiceDelays}. */
public final class Inbox implements TransportUser {
    private final Transport transport;
    private final EventClock clock;
    private final ServiceDelays delays;
    private final Dispatcher dispatcher;
    private final UeContexts ues;
    private final RncListener listener;

    public Inbox(
            Transport transport,
            EventClock clock,
            ServiceDelays delays,
            Dispatcher dispatcher,
            UeContexts ues,
            RncListener listener) {
        this.transport = transport;
        this.clock = clock;
        this.delays = delays;
        this.dispatcher = dispatcher;
        this.ues = ues;
        this.listener = listener;
    }

    @Override
    public void onOverheard(int route, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        if (!delays.defer(route, ServiceDelays.OVERHEARD, buffer, offset, length)) {
            dispatcher.dispatchOverheard(route, buffer, offset, length);
        }
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        if (!delays.defer(route, ServiceDelays.CONNECTIONLESS, buffer, offset, length)) {
            dispatcher.dispatch(route, NONE, buffer, offset, length);
        }
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        clock.onEvent();
        int route = transport.route(connection);
        if (!delays.defer(route, transport.reference(connection), buffer, offset, length)) {
            dispatcher.dispatch(route, connection, buffer, offset, length);
        }
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {
        listener.onReleased(connection, Causes.of(cause), false);
        ues.detach(connection);
    }

    @Override
    public boolean isInUse(int connection) {
        return ues.of(connection) != NONE;
    }

    @Override
    public void onUnreachable(int route) {
        listener.onUnreachable(route);
    }

    @Override
    public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        listener.onStrayData(isBeingReleased, buffer, offset, length);
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        listener.onMessage(NONE, buffer, offset, length);
        listener.onProtocolError(ProtocolError.MALFORMED_SCCP);
    }
}
