package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.table.Column;
import io.iuload.table.Index;
import io.iuload.table.LongColumn;
import io.iuload.table.Numbering;
import io.iuload.table.Table;

/** The UE contexts, each with up to one connection in each domain. The IMSI is what ties the two together. */
final class Ues {
    private static final int CONNECTION_IDS = 1 << 23;

    final Table table = new Table(Table.Reuse.NEWEST);
    final Table connections;

    /** Of a connection from another than the default core node: its CN-ID plus one. */
    final Column cnNode;

    private final Rnc rnc;
    private final LongColumn imsiOf = table.longColumn();
    private final Column[] connectionOf = {table.column(), table.column()};
    private final Column owner;
    private final Column idOf;
    private final Numbering ownIds;
    private final Index byImsi = new Index(table);
    private final Index byId;

    Ues(Rnc rnc) {
        this.rnc = rnc;
        connections = rnc.transport.connections();
        cnNode = connections.column();
        owner = connections.column();
        idOf = connections.column();
        byId = new Index(connections);
        ownIds = rnc.share.numbering(connections, new Identities.Range(0, CONNECTION_IDS));
    }

    void seal(long count) {
        table.seal(count);
        byImsi.seal();
        byId.seal();
    }

    /** Attach a connection at once. Returns {@link Table#NONE} if there is no room. */
    int create(long imsi) {
        int ue = table.allocate();
        if (ue != NONE) {
            imsiOf.set(ue, Imsi.NONE);
            identify(ue, imsi);
        }
        return ue;
    }

    void identify(int ue, long imsi) {
        if (imsi != imsi(ue)) {
            byImsi.remove(ue);
            imsiOf.set(ue, imsi);
            if (imsi != Imsi.NONE && imsi != NONE) {
                byImsi.put(key(imsi), ue);
            }
        }
    }

    int find(long imsi) {
        return byImsi.find(key(imsi));
    }

    long imsi(int ue) {
        return imsiOf.get(ue);
    }

    /** An identifier of the RNC's own for a connection that it opens. */
    int ownId(int connection) {
        return (int) ownIds.of(connection);
    }

    void attach(int ue, int connection, int id) {
        owner.set(connection, ue);
        idOf.set(connection, id);
        connectionOf[rnc.domain(connection).ordinal()].set(ue, connection);
        byId.put(key(rnc.domain(connection), id), connection);
        rnc.initiatives.onConnected(connection);
    }

    /** The context goes with its last connection. */
    void detach(int connection) {
        int ue = of(connection);
        Domain domain = rnc.domain(connection);
        owner.set(connection, NONE);
        connectionOf[domain.ordinal()].set(ue, NONE);
        byId.remove(connection);
        if (connection(ue, domain.other()) == NONE) {
            byImsi.remove(ue);
            table.free(ue);
        }
    }

    int of(int connection) {
        return owner.get(connection);
    }

    int connection(int ue, Domain domain) {
        return connectionOf[domain.ordinal()].get(ue);
    }

    /** The UE's connection in the other domain. */
    int other(int connection) {
        return connection(of(connection), rnc.domain(connection).other());
    }

    /** The Iu Signalling Connection Identifier, whichever side allocated it. */
    int id(int connection) {
        return idOf.get(connection);
    }

    int findConnection(Domain domain, int id) {
        return byId.find(key(domain, id));
    }

    /** The last digits change most, and so go into the low bits. */
    private static long key(long imsi) {
        return Long.reverseBytes(imsi);
    }

    private static long key(Domain domain, int id) {
        return (domain.ordinal() + 1L) << 24 | id;
    }

    int held() {
        return table.size() + byImsi.size() + byId.size();
    }
}
