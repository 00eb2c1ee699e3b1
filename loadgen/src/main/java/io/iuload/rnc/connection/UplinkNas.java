package io.iuload.rnc.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Outbox;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.DirectTransferIesEncoder;
import io.iuload.ranap.InitialUeMessageIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.UeContexts;
import io.iuload.rnc.state.UeLocations;
import io.iuload.table.Column;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import org.agrona.MutableDirectBuffer;

/** Sends a UE's NAS messages: the first in Initial UE Message (8.22), and the others in Direct Transfer (8.23). */
public final class UplinkNas {
    private final RncIdentity identity;
    private final Transport transport;
    private final Outbox outbox;
    private final UeContexts ues;
    private final UeLocations locations;

    /** This is V(SD), the send sequence number of a connection's next message. */
    private final Column sendSequence;

    public UplinkNas(RncIdentity identity, Transport transport, Outbox outbox, UeContexts ues, UeLocations locations) {
        this.identity = identity;
        this.transport = transport;
        this.outbox = outbox;
        this.ues = ues;
        this.locations = locations;
        sendSequence = ues.connections().column();
        outbox.prepare(MessageType.INITIAL_UE_MESSAGE);
    }
    /**
     * Opens a connection for a UE, which gets a new context if the known one is {@link Table#NONE}. Returns the
     * connection, or {@link Table#NONE} if there is no room.
     */
    public int connect(int route, int knownUe, long imsi, NasWriter nas) {
        int connection = transport.allocate(route);
        if (connection == NONE) {
            return NONE;
        }
        int ue = knownUe != NONE ? knownUe : ues.create(imsi);
        if (ue == NONE) {
            transport.release(connection);
            return NONE;
        }
        ues.attachOwn(ue, connection);
        number(connection, nas.buffer());
        Domain domain = Routes.domain(route);
        InitialUeMessageIesEncoder ies = outbox.begin().initialUeMessage().protocolIes();
        identity.write(ies.cnDomainIndicator(domain.indicator()).lai());
        if (domain == Domain.PS) {
            ies.rac(identity.rac());
        }
        locations.writeServiceArea(ies.sai(), ue);
        ies.nasPdu(nas.buffer(), 0, nas.length()).iuSigConId(ues.connectionId(connection));
        identity.write(ies.globalRncId());
        outbox.connect(connection);
        return connection;
    }

    public void send(int connection, MutableDirectBuffer message, int length) {
        number(connection, message);
        DirectTransferIesEncoder ies = outbox.begin().directTransfer().protocolIes();
        ies.nasPdu(message, 0, length);
        if (ues.domain(connection) == Domain.PS) {
            identity.write(ies.lai());
            locations.writeServiceArea(ies.rac(identity.rac()).sai(), ues.of(connection));
        }
        outbox.send(connection);
    }

    private void number(int connection, MutableDirectBuffer message) {
        sendSequence.set(connection, NasWriter.sequence(message, sendSequence.get(connection)));
    }
}
