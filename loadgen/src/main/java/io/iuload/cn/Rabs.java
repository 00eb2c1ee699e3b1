package io.iuload.cn;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.ranap.PriorityLevel;
import io.iuload.ranap.ServiceHandover;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.transport.WorkerPartition;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The RABs of each connection. A row comes with its transport address, so it exists from the request on. */
final class Rabs {
    static final int NO_BEARER = 0;

    final Table table = new Table(Table.Reuse.OLDEST);

    /** As requested, or as the RNC assigned them. */
    final BitRates rates = new BitRates(table);

    private final Bits idOf = table.bits(RabRequest.MAX_RABS - 1);
    private final Bits bearerOf = table.bits(this::bearerCount);
    private final Bits established = table.bits(1);
    private final Bits firstBearerOf = table.bits(this::bearerCount);
    private final Bits handoverBearerOf = table.bits(this::bearerCount);
    private final Bits reportsVolume = table.bits(1);
    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;
    private final Identities identities;
    private final WorkerPartition share;
    private final int[] scratch = new int[BitRates.COUNT];

    /** By domain. A range limits the table only once a step has a bearer of its domain. */
    private final @Nullable Numbering[] numberings = new Numbering[Domain.COUNT];

    private final List<Bearer> bearers;

    /** By bearer: a number that it shares with those whose RAB Parameters differ at most in their bit rates. */
    private final int[] parameterSets;

    /** Of a connection: a request ended unanswered, so the RNC may have RABs there that the core has not. */
    private final Bits outOfStep;

    private int granted;

    Rabs(CoreNetwork core) {
        firstOfConnection = core.connections.table.column();
        identities = core.profile.identities();
        share = core.share;
        bearers = List.copyOf(core.profile.bearers().values());
        Map<List<?>, Integer> sets = new HashMap<>();
        parameterSets = bearers.stream()
                .map(BearerWriter::parametersBesideRates)
                .mapToInt(set -> sets.computeIfAbsent(set, unseen -> sets.size()))
                .toArray();
        outOfStep = core.connections.table.bits(1);
    }

    /** From 1, so that it can stand in a column. */
    int indexOf(Bearer bearer) {
        if (numberings[bearer.domain().ordinal()] == null) {
            numberings[bearer.domain().ordinal()] = share.numbering(
                    table, bearer.domain() == Domain.PS ? identities.teids() : identities.rtpEndpoints());
        }
        return bearers.indexOf(bearer) + 1;
    }

    private int bearerCount() {
        return bearers.size();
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
        firstBearerOf.set(rab, bearer);
        handoverBearerOf.set(rab, bearer);
        siblings.append(firstOfConnection, connection, rab);
        return rab;
    }

    /** The same RAB on the target connection of a relocation, with a transport address of its own. */
    void copy(int rab, int target) {
        int copy = add(target, id(rab), bearerIndex(rab));
        firstBearerOf.set(copy, firstBearerOf.get(rab));
        handoverBearerOf.set(copy, handoverBearerOf.get(rab));
        rates.load(rab, scratch);
        rates.store(copy, scratch);
    }

    /** What a modification leaves out keeps its value: the PS settings always, and Service Handover if it has none. */
    void configure(int rab, int bearer, int[] bitRates) {
        if (!isEstablished(rab)) {
            firstBearerOf.set(rab, bearer);
        }
        if (!isEstablished(rab) || bearerAt(bearer).serviceHandover() != null) {
            handoverBearerOf.set(rab, bearer);
        }
        bearerOf.set(rab, bearer);
        establish(rab, bitRates);
    }

    void establish(int rab, int[] bitRates) {
        Bearer.Packet packet = packet(rab);
        reportsVolume.set(rab, packet != null && packet.reportVolume() ? 1 : 0);
        granted += 1 - established.get(rab);
        established.set(rab, 1);
        rates.store(rab, bitRates);
    }

    Bearer.@Nullable Packet packet(int rab) {
        return bearerAt(firstBearerOf.get(rab)).packet();
    }

    @Nullable
    ServiceHandover serviceHandover(int rab) {
        return bearerAt(handoverBearerOf.get(rab)).serviceHandover();
    }

    void disestablish(int rab) {
        granted -= established.get(rab);
        established.set(rab, 0);
        reportsVolume.set(rab, 0);
    }

    /** The RNC may have released it, and will say so or not as the messages cross. */
    void doubt(int rab) {
        reportsVolume.set(rab, 0);
    }

    void markOutOfStep(int connection) {
        outOfStep.set(connection, 1);
    }

    /** Whether the core knows for certain which RABs the RNC has on the connection, and what they are like. */
    boolean isInStep(int connection) {
        return outOfStep.get(connection) == 0;
    }

    /** Whether the RAB has these RAB Parameters already. */
    boolean hasParameters(int rab, int bearer, int[] bitRates) {
        rates.load(rab, scratch);
        return parameterSets[bearerIndex(rab) - 1] == parameterSets[bearer - 1] && Arrays.equals(scratch, bitRates);
    }

    /** Whether a RAB of the connection has the highest priority, as those of emergency services have. */
    boolean hasEmergencyPriority(int connection) {
        boolean found = false;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            Bearer.Priority priority = bearer(rab).priority();
            found |= priority != null && priority.level() == PriorityLevel.HIGHEST;
        }
        return found;
    }

    /** The RABs of all connections that the RNC has granted. */
    int granted() {
        return granted;
    }

    void remove(int connection, int rab) {
        granted -= established.get(rab);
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
        return domain == Domain.PS ? identities.gtpAddress() : identities.rtpAddress(number(rab, domain));
    }

    long association(int rab, Domain domain) {
        return domain == Domain.PS ? number(rab, domain) : Outbox.bindingId(identities.rtpPort(number(rab, domain)));
    }

    private long number(int rab, Domain domain) {
        return requireNonNull(numberings[domain.ordinal()]).of(rab);
    }
}
