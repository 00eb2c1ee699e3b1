package io.iuload.cn.state;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Index;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The Iu signalling connections of the UEs: columns on the transport's own rows. */
public final class Connections {
    /** Hears that one end of a relocation is about to go. */
    public interface RelocationListener {
        void onEndLost(int connection, int cause);
    }

    /** The width of an Iu Signalling Connection Identifier. */
    public static final int ID_BITS = 24;

    private final Transport transport;
    private final Flows flows;
    private final Transactions transactions;
    private final Ues ues;
    private final Rabs rabs;

    private final Table table;
    private final Column partner;

    private final Column owner;

    private final Bits released;
    private final Chain siblings;
    private final Column firstOfUe;
    private final Column[] serving = new Column[Domain.COUNT];
    private final Numbering ownIds;
    private final Index byId;
    private RelocationListener relocations = (connection, cause) -> {};

    public Connections(
            Profile profile,
            WorkerPartition partition,
            Transport transport,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Rabs rabs) {
        this.transport = transport;
        this.flows = flows;
        this.transactions = transactions;
        this.ues = ues;
        this.rabs = rabs;
        table = transport.connections();
        partner = table.column();
        owner = table.column();

        released = table.bits(1);
        byId = new Index(table);
        siblings = new Chain(table);
        firstOfUe = ues.table().column();
        Arrays.setAll(serving, i -> ues.table().column());
        ownIds = partition.numbering(table, profile.identities().connectionIds());
    }

    public Table table() {
        return table;
    }

    public void onRelocationEndLost(RelocationListener listener) {
        relocations = listener;
    }

    public void seal() {
        byId.seal();
    }

    /** A connection that the core is about to request, with an identifier of the core's. */
    public int allocate(int ue, int route) {
        int connection = transport.allocate(route);
        if (connection != NONE) {
            attach(connection, ue, (int) ownIds.of(connection));
        }
        return connection;
    }

    public void attach(int connection, int ue, int connectionId) {
        owner.set(connection, ue);

        siblings.append(firstOfUe, ue, connection);
        byId.put(key(route(connection), connectionId), connection);
    }

    /** Makes it the connection on which the UE's steps run. */
    public void serve(int connection) {
        serving[domain(connection).ordinal()].set(ue(connection), connection);
        ues.setRnc(ue(connection), Routes.peer(route(connection)));
    }

    /** From here on only Iu Release Complete is of interest on it. */
    public void retire(int connection) {
        released.set(connection, 1);
        Column current = serving[domain(connection).ordinal()];
        if (current.get(ue(connection)) == connection) {
            current.set(ue(connection), NONE);
        }
        unpair(connection);
    }

    /** Returns the other connection of a relocation, from either end, or {@link Table#NONE}. */
    public int partner(int connection) {
        return partner.get(connection);
    }

    /** Call before a connection goes. If it is one end of a relocation, the other end is dealt with. */
    public void abortRelocation(int connection, int cause) {
        if (partner(connection) != NONE) {
            relocations.onEndLost(connection, cause);
        }
    }

    public void pair(int source, int target) {
        partner.set(source, target);
        partner.set(target, source);
    }

    public void unpair(int connection) {
        partner.set(partner.get(connection), NONE);
        partner.set(connection, NONE);
    }

    /** The connection is gone against the flow's will. What ran on it fails, and the flow too if it depended on it. */
    public void lose(int connection, int cause) {
        int ue = ue(connection);
        boolean wasServing = isServing(connection);
        abortRelocation(connection, cause);
        boolean foreseen = transactions.failAll(ue, connection, cause);
        close(connection);
        if (wasServing && !foreseen) {
            flows.fail(ue, cause);
        }
    }

    /** Frees all that hangs on the connection, and has the transport release it. */
    public void close(int connection) {
        int ue = ue(connection);
        transactions.abandonAll(ue, connection);
        rabs.clear(connection);
        retire(connection);
        siblings.remove(firstOfUe, ue, connection);
        byId.remove(connection);
        owner.set(connection, NONE);
        if (transport.isUsers(connection)) {
            transport.release(connection);
        }
        flows.wake(ue);
    }

    public void closeAll(int ue) {
        while (first(ue) != NONE) {
            close(first(ue));
        }
    }

    /** Returns the oldest open transaction on the connection: of that procedure, or of any if that is null. */
    public int transaction(@Nullable Procedure procedure, int connection) {
        return transactions.find(procedure, ue(connection), connection);
    }

    /** The same for a procedure that a message names by its code. */
    public int transactionByCode(int code, int connection) {
        return transactions.findByCode(code, ue(connection), connection);
    }

    public int ue(int connection) {
        return owner.get(connection);
    }

    public int route(int connection) {
        return transport.route(connection);
    }

    public Domain domain(int connection) {
        return Routes.domain(route(connection));
    }

    /** The Iu Signalling Connection Identifier. */
    public int id(int connection) {
        return (int) byId.key(connection) & ((1 << ID_BITS) - 1);
    }

    public int find(int route, int connectionId) {
        return byId.find(key(route, connectionId));
    }

    public int serving(int ue, Domain domain) {
        return serving[domain.ordinal()].get(ue);
    }

    /** Returns the connection that serves the same UE in the other domain, or {@link Table#NONE}. */
    public int otherDomain(int connection) {
        return serving(ue(connection), domain(connection).other());
    }

    public boolean isServing(int connection) {
        return serving(ue(connection), domain(connection)) == connection;
    }

    public boolean isRetired(int connection) {
        return released.get(connection) != 0;
    }

    public int first(int ue) {
        return firstOfUe.get(ue);
    }

    public int next(int connection) {
        return siblings.next(connection);
    }

    public int indexed() {
        return byId.size();
    }

    private static long key(int route, int connectionId) {
        return (long) route << ID_BITS | connectionId;
    }
}
