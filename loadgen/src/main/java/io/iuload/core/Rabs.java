package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import java.util.List;

/** The RABs of each connection. A row comes with its transport address, so it exists from the request on. */
final class Rabs {
    static final int NO_BEARER = 0;

    final Table table = new Table(Table.Reuse.OLDEST);

    /** As requested, or as the RNC assigned them. */
    final BitRates rates = new BitRates(table);

    private final Column idOf = table.column();
    private final Column bearerOf = table.column();
    private final Column established = table.column();
    private final Column reportsVolume = table.column();
    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;
    private final Identities identities;
    private final Numbering teids;
    private final Numbering rtpEndpoints;
    private final List<Bearer> bearers;

    Rabs(Core core) {
        firstOfConnection = core.connections.table.column();
        identities = core.profile.identities();
        teids = core.share.numbering(table, identities.teids());
        rtpEndpoints = core.share.numbering(table, identities.rtpEndpoints());
        bearers = List.copyOf(core.profile.bearers().values());
    }

    /** From 1, so that it can stand in a column. */
    int indexOf(Bearer bearer) {
        return bearers.indexOf(bearer) + 1;
    }

    Bearer bearerAt(int index) {
        return bearers.get(index - 1);
    }

    boolean hasRoomFor(int count) {
        return table.capacity() - table.size() >= count;
    }

    int add(int connection, int id, int bearer) {
        int rab = table.allocate();
        idOf.set(rab, id);
        bearerOf.set(rab, bearer);
        siblings.append(firstOfConnection, connection, rab);
        return rab;
    }

    /** Data volume reporting is asked for at set-up, and a modification leaves it as it was. */
    void establish(int rab, int bearer, int[] bitRates) {
        if (!isEstablished(rab)) {
            Bearer.Packet packet = bearerAt(bearer).packet();
            reportsVolume.set(rab, packet != null && packet.reportVolume() ? 1 : 0);
        }
        established.set(rab, 1);
        bearerOf.set(rab, bearer);
        rates.store(rab, bitRates);
    }

    void disestablish(int rab) {
        established.set(rab, 0);
        reportsVolume.set(rab, 0);
    }

    /** The RNC may have released it, and will say so or not as the messages cross. */
    void doubt(int rab) {
        reportsVolume.set(rab, 0);
    }

    void remove(int connection, int rab) {
        siblings.remove(firstOfConnection, connection, rab);
        table.free(rab);
    }

    void clear(int connection) {
        while (first(connection) != NONE) {
            remove(connection, first(connection));
        }
    }

    int find(int connection, int id) {
        int rab = first(connection);
        while (rab != NONE && id(rab) != id) {
            rab = next(rab);
        }
        return rab;
    }

    int countEstablished(int connection) {
        int count = 0;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            count += established.get(rab);
        }
        return count;
    }

    /** Fills in the IDs that a step names, or else those of all established RABs, and returns how many. */
    int select(int connection, int[] named, int[] ids) {
        System.arraycopy(named, 0, ids, 0, named.length);
        int count = named.length;
        for (int rab = first(connection); rab != NONE && named.length == 0; rab = next(rab)) {
            if (isEstablished(rab)) {
                ids[count++] = id(rab);
            }
        }
        return count;
    }

    int first(int connection) {
        return firstOfConnection.get(connection);
    }

    int next(int rab) {
        return siblings.next(rab);
    }

    int id(int rab) {
        return idOf.get(rab);
    }

    int bearerIndex(int rab) {
        return bearerOf.get(rab);
    }

    Bearer bearer(int rab) {
        return bearerAt(bearerOf.get(rab));
    }

    boolean isEstablished(int rab) {
        return established.get(rab) != 0;
    }

    boolean owesVolume(int rab) {
        return reportsVolume.get(rab) != 0;
    }

    int address(int rab, Domain domain) {
        return domain == Domain.PS ? identities.gtpAddress() : identities.rtpAddress(rtpEndpoints.of(rab));
    }

    long association(int rab, Domain domain) {
        return domain == Domain.PS ? teids.of(rab) : Outbox.bindingId(identities.rtpPort(rtpEndpoints.of(rab)));
    }
}
