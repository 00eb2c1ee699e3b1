package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.profile.Domain;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Index;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import java.util.Arrays;

/** The Iu signalling connections of the UEs: columns on SCCP's own rows. */
final class Connections {
    private static final int ID_BITS = 24;

    final Table table;

    /** The other connection of a relocation, from either end. */
    final Column partner;

    private final CoreNetwork core;
    private final Column owner;

    private final Bits released;
    private final Chain siblings;
    private final Column firstOfUe;
    private final Column[] serving = new Column[Domain.COUNT];
    private final Numbering ownIds;
    private final Index byId;

    Connections(CoreNetwork core) {
        this.core = core;
        table = core.transport.connections();
        partner = table.column();
        owner = table.column();

        released = table.bits(1);
        byId = new Index(table);
        siblings = new Chain(table);
        firstOfUe = core.ues.table.column();
        Arrays.setAll(serving, i -> core.ues.table.column());
        ownIds = core.share.numbering(table, core.profile.identities().connectionIds());
    }

    void seal() {
        byId.seal();
    }

    /** A connection that the core is about to request, with an identifier of the core's. */
    int allocate(int ue, int route) {
        int connection = core.transport.allocate(route);
        if (connection != NONE) {
            attach(connection, ue, (int) ownIds.of(connection));
        }
        return connection;
    }

    void attach(int connection, int ue, int connectionId) {
        owner.set(connection, ue);

        siblings.append(firstOfUe, ue, connection);
        byId.put(key(route(connection), connectionId), connection);
    }

    /** Makes it the connection on which the UE's steps run. */
    void serve(int connection) {
        serving[domain(connection).ordinal()].set(ue(connection), connection);
        core.ues.rnc.set(ue(connection), CoreNetwork.rncOf(route(connection)));
    }

    /** From here on only Iu Release Complete is of interest on it. */
    void retire(int connection) {
        released.set(connection, 1);
        Column current = serving[domain(connection).ordinal()];
        if (current.get(ue(connection)) == connection) {
            current.set(ue(connection), NONE);
        }
        unpair(connection);
    }

    void pair(int source, int target) {
        partner.set(source, target);
        partner.set(target, source);
    }

    void unpair(int connection) {
        partner.set(partner.get(connection), NONE);
        partner.set(connection, NONE);
    }

    /** The connection is gone against the flow's will. What ran on it fails, and the flow too if it depended on it. */
    void lose(int connection, int cause) {
        int ue = ue(connection);
        boolean wasServing = isServing(connection);
        core.procedures.relocation.onLost(connection, cause);
        boolean foreseen = core.transactions.failAll(connection, cause);
        close(connection);
        if (wasServing && !foreseen) {
            core.flows.fail(ue, cause);
        }
    }

    /** Frees all that hangs on the connection, and has SCCP release it. */
    void close(int connection) {
        int ue = ue(connection);
        core.transactions.abandonAll(connection);
        core.rabs.clear(connection);
        retire(connection);
        siblings.remove(firstOfUe, ue, connection);
        byId.remove(connection);
        owner.set(connection, NONE);
        if (core.transport.isUsers(connection)) {
            core.transport.release(connection);
        }
        core.flows.wake(ue);
    }

    int ue(int connection) {
        return owner.get(connection);
    }

    int route(int connection) {
        return core.transport.route(connection);
    }

    Domain domain(int connection) {
        return CoreNetwork.domainOf(route(connection));
    }

    /** The Iu Signalling Connection Identifier. */
    int id(int connection) {
        return (int) byId.key(connection) & ((1 << ID_BITS) - 1);
    }

    int find(int route, int connectionId) {
        return byId.find(key(route, connectionId));
    }

    int serving(int ue, Domain domain) {
        return serving[domain.ordinal()].get(ue);
    }

    boolean isServing(int connection) {
        return serving(ue(connection), domain(connection)) == connection;
    }

    boolean isRetired(int connection) {
        return released.get(connection) != 0;
    }

    int first(int ue) {
        return firstOfUe.get(ue);
    }

    int next(int connection) {
        return siblings.next(connection);
    }

    int indexed() {
        return byId.size();
    }

    private static long key(int route, int connectionId) {
        return (long) route << ID_BITS | connectionId;
    }
}
