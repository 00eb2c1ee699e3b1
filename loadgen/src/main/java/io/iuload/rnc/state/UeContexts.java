package io.iuload.rnc.state;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import io.iuload.table.Index;
import io.iuload.table.LongColumn;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import java.util.Arrays;

/**
 * The UE contexts, each with up to one connection in each domain. The IMSI ties the two together. A UE is a row of
 * {@link #table()} and a connection is a row of {@link #connections()}; other classes add their columns to both.
 */
public final class UeContexts {
    /** The Iu Signalling Connection Identifiers that an RNC allocates have their highest bit clear. */
    public static final Identities.Range RNC_CONNECTION_IDS = new Identities.Range(0, 1 << 23);

    private final Transport transport;
    private final RncListener rncListener;
    private ConnectionListener[] listeners = {};

    private final Table table = new Table(Table.Reuse.NEWEST);
    private final LongColumn imsiOf = table.longColumn();
    private final Column[] connectionOf = {table.column(), table.column()};
    private final Index byImsi = new Index(table);

    private final Table connections;
    private final Column ueOf;
    private final Column idOf;
    private final Bits hasCnId;
    private final Column cnIdOf;
    private final Numbering ownIds;
    private final Index byId;

    /** The identifiers are those for the connections that this worker's part of the RNC opens. */
    public UeContexts(Transport transport, Identities.Range connectionIds, RncListener rncListener) {
        this.transport = transport;
        this.rncListener = rncListener;
        connections = transport.connections();
        ueOf = connections.column();
        idOf = connections.column();
        hasCnId = connections.bits(1);
        cnIdOf = connections.column();
        byId = new Index(connections);
        ownIds = connections.numbering(connectionIds.first(), connectionIds.count());
    }
    /** Listeners are called in the order in which they were added. */
    public void addListener(ConnectionListener listener) {
        listeners = Arrays.copyOf(listeners, listeners.length + 1);
        listeners[listeners.length - 1] = listener;
    }

    public Table table() {
        return table;
    }

    public Table connections() {
        return connections;
    }
    /** Takes the memory. The transport must have been sealed. */
    public void seal(long ueCount) {
        table.seal(ueCount);
        byImsi.seal();
        byId.seal();
    }
    /** Returns a new UE, to which a connection must be attached at once, or {@link Table#NONE} if there is no room. */
    public int create(long imsi) {
        int ue = table.allocate();
        if (ue != NONE) {
            imsiOf.set(ue, Imsi.NONE);
            setImsi(ue, imsi);
        }
        return ue;
    }

    public void setImsi(int ue, long imsi) {
        if (imsi != imsi(ue)) {
            byImsi.remove(ue);
            imsiOf.set(ue, imsi);
            if (imsi != Imsi.NONE && imsi != NONE) {
                byImsi.put(imsiKey(imsi), ue);
            }
        }
    }

    public int find(long imsi) {
        return byImsi.find(imsiKey(imsi));
    }

    public long imsi(int ue) {
        return imsiOf.get(ue);
    }
    /** Attaches a connection that the RNC opens, and gives it an identifier. */
    public void attachOwn(int ue, int connection) {
        attach(ue, connection, (int) ownIds.of(connection));
    }

    public void attach(int ue, int connection, int connectionId) {
        Domain domain = domain(connection);
        ueOf.set(connection, ue);
        idOf.set(connection, connectionId);
        connectionOf[domain.ordinal()].set(ue, connection);
        byId.put(idKey(domain, connectionId), connection);
        for (ConnectionListener listener : listeners) {
            listener.onAttached(connection);
        }
    }
    /** Frees all that is kept for a connection, and its UE if that has no other. The transport's connection stays. */
    public void detach(int connection) {
        int ue = of(connection);
        if (ue == NONE) {
            return;
        }
        rncListener.onReleased(connection, Causes.CONNECTION_LOST, false);
        for (ConnectionListener listener : listeners) {
            listener.onDetaching(connection);
        }
        Domain domain = domain(connection);
        ueOf.set(connection, NONE);
        connectionOf[domain.ordinal()].set(ue, NONE);
        byId.remove(connection);
        if (connection(ue, domain.other()) == NONE) {
            byImsi.remove(ue);
            table.free(ue);
        }
    }
    /** Ends a connection without Iu Release, in the transport too. */
    public void abort(int connection, int cause) {
        rncListener.onReleased(connection, cause, false);
        detach(connection);
        transport.release(connection);
    }
    /** Returns the connection's UE, or {@link Table#NONE} if it is not attached. */
    public int of(int connection) {
        return ueOf.get(connection);
    }

    public int route(int connection) {
        return transport.route(connection);
    }

    public Domain domain(int connection) {
        return Routes.domain(transport.route(connection));
    }

    public int connection(int ue, Domain domain) {
        return connectionOf[domain.ordinal()].get(ue);
    }
    /** Returns the same UE's connection in the other domain, or {@link Table#NONE}. */
    public int otherConnection(int connection) {
        return connection(of(connection), domain(connection).other());
    }
    /** Returns the Iu Signalling Connection Identifier, whichever side allocated it. */
    public int connectionId(int connection) {
        return idOf.get(connection);
    }

    public int findConnection(Domain domain, int connectionId) {
        return byId.find(idKey(domain, connectionId));
    }
    /** Notes that the connection comes from a core node that is not the default one. */
    public void setCnId(int connection, int cnId) {
        hasCnId.set(connection, 1);
        cnIdOf.set(connection, cnId);
    }

    public boolean hasCnId(int connection) {
        return hasCnId.get(connection) != 0;
    }

    public int cnId(int connection) {
        return cnIdOf.get(connection);
    }
    /** The last digits change most, and so go into the low bits. */
    private static long imsiKey(long imsi) {
        return Long.reverseBytes(imsi);
    }
    /** A key is never 0. */
    private static long idKey(Domain domain, int connectionId) {
        return (domain.ordinal() + 1L) << 24 | connectionId;
    }
    /** Returns how many rows and index entries are in use. */
    public int held() {
        return table.size() + byImsi.size() + byId.size();
    }
}
