package io.iuload.cn.state;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.ranap.PriorityLevel;
import io.iuload.ranap.ServiceHandover;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The RABs of each connection. A row comes with its transport address, so it exists from the request on. */
public final class Rabs {
    public static final int NO_BEARER = 0;

    /** One for each RAB ID. */
    public static final int MAX_RABS = 256;

    private final WorkerPartition partition;

    private final Table table = new Table(Table.Reuse.OLDEST);

    /** As requested, or as the RNC assigned them. */
    private final BitRates rates = new BitRates(table);

    private final Bits idOf = table.bits(Rabs.MAX_RABS - 1);
    private final Bits bearerOf = table.bits(this::bearerCount);
    private final Bits established = table.bits(1);
    private final Bits firstBearerOf = table.bits(this::bearerCount);
    private final Bits handoverBearerOf = table.bits(this::bearerCount);
    private final Bits reportsVolume = table.bits(1);
    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;
    private final Identities identities;

    private final int[] scratch = new int[BitRates.COUNT];

    /** By domain. A range limits the table only once a step has a bearer of its domain. */
    private final @Nullable Numbering[] numberings = new Numbering[Domain.COUNT];

    private final List<Bearer> bearers;

    /** By bearer: a number that it shares with those whose RAB Parameters differ at most in their bit rates. */
    private final int[] parameterSets;

    /** Of a connection: a request ended unanswered, so the RNC may have RABs there that the core has not. */
    private final Bits outOfStep;

    /** Of a connection: the RNC has failed a RAB for directed retry, and has yet to ask for the relocation. */
    private final Bits directedRetry;

    private int granted;

    public Rabs(Profile profile, WorkerPartition partition, Transport transport) {
        this.partition = partition;
        firstOfConnection = transport.connections().column();
        identities = profile.identities();

        bearers = List.copyOf(profile.bearers().values());
        Map<List<?>, Integer> sets = new HashMap<>();
        parameterSets = bearers.stream()
                .map(BearerWriter::parametersBesideRates)
                .mapToInt(set -> sets.computeIfAbsent(set, unseen -> sets.size()))
                .toArray();
        outOfStep = transport.connections().bits(1);
        directedRetry = transport.connections().bits(1);
    }

    public Table table() {
        return table;
    }

    public void loadRates(int rab, int[] into) {
        rates.load(rab, into);
    }

    public void storeRates(int rab, int[] from) {
        rates.store(rab, from);
    }

    public void setAwaitsDirectedRetry(int connection, boolean awaits) {
        directedRetry.set(connection, awaits ? 1 : 0);
    }

    public boolean awaitsDirectedRetry(int connection) {
        return directedRetry.get(connection) != 0;
    }

    /** From 1, so that it can stand in a column. */
    public int indexOf(Bearer bearer) {
        if (numberings[bearer.domain().ordinal()] == null) {
            numberings[bearer.domain().ordinal()] = partition.numbering(
                    table, bearer.domain() == Domain.PS ? identities.teids() : identities.rtpEndpoints());
        }
        return bearers.indexOf(bearer) + 1;
    }

    private int bearerCount() {
        return bearers.size();
    }

    public Bearer bearerAt(int index) {
        return bearers.get(index - 1);
    }

    public boolean hasRoomFor(int count) {
        return table.capacity() - table.size() >= count;
    }

    public int add(int connection, int id, int bearer) {
        int rab = table.allocate();
        idOf.set(rab, id);
        bearerOf.set(rab, bearer);
        firstBearerOf.set(rab, bearer);
        handoverBearerOf.set(rab, bearer);
        siblings.append(firstOfConnection, connection, rab);
        return rab;
    }

    /** The same RAB on the target connection of a relocation, with a transport address of its own. */
    public void copy(int rab, int target) {
        int copy = add(target, id(rab), bearerIndex(rab));
        firstBearerOf.set(copy, firstBearerOf.get(rab));
        handoverBearerOf.set(copy, handoverBearerOf.get(rab));
        rates.load(rab, scratch);
        rates.store(copy, scratch);
    }

    /** What a modification leaves out keeps its value: the PS settings always, and Service Handover if it has none. */
    public void configure(int rab, int bearer, int[] bitRates) {
        if (!isEstablished(rab)) {
            firstBearerOf.set(rab, bearer);
        }
        if (!isEstablished(rab) || bearerAt(bearer).serviceHandover() != null) {
            handoverBearerOf.set(rab, bearer);
        }
        bearerOf.set(rab, bearer);
        establish(rab, bitRates);
    }

    public void establish(int rab, int[] bitRates) {
        Bearer.Packet packet = packet(rab);
        reportsVolume.set(rab, packet != null && packet.reportVolume() ? 1 : 0);
        granted += 1 - established.get(rab);
        established.set(rab, 1);
        rates.store(rab, bitRates);
    }

    public Bearer.@Nullable Packet packet(int rab) {
        return bearerAt(firstBearerOf.get(rab)).packet();
    }

    @Nullable
    public ServiceHandover serviceHandover(int rab) {
        return bearerAt(handoverBearerOf.get(rab)).serviceHandover();
    }

    public void disestablish(int rab) {
        granted -= established.get(rab);
        established.set(rab, 0);
        reportsVolume.set(rab, 0);
    }

    /** The RNC may have released it, and will say so or not as the messages cross. */
    public void waiveVolumeReport(int rab) {
        reportsVolume.set(rab, 0);
    }

    public void markOutOfStep(int connection) {
        outOfStep.set(connection, 1);
    }

    /** Whether the core knows for certain which RABs the RNC has on the connection, and what they are like. */
    public boolean isInStep(int connection) {
        return outOfStep.get(connection) == 0;
    }

    /** Whether the RAB has these RAB Parameters already. */
    public boolean hasParameters(int rab, int bearer, int[] bitRates) {
        rates.load(rab, scratch);
        return parameterSets[bearerIndex(rab) - 1] == parameterSets[bearer - 1] && Arrays.equals(scratch, bitRates);
    }

    /** Whether a RAB of the connection has the highest priority, as those of emergency services have. */
    public boolean hasEmergencyPriority(int connection) {
        boolean found = false;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            Bearer.Priority priority = bearer(rab).priority();
            found |= priority != null && priority.level() == PriorityLevel.HIGHEST;
        }
        return found;
    }

    /** The RABs of all connections that the RNC has granted. */
    public int granted() {
        return granted;
    }

    public void remove(int connection, int rab) {
        granted -= established.get(rab);
        siblings.remove(firstOfConnection, connection, rab);
        table.free(rab);
    }

    void clear(int connection) {
        while (first(connection) != NONE) {
            remove(connection, first(connection));
        }
    }

    public int find(int connection, int id) {
        int rab = first(connection);
        while (rab != NONE && id(rab) != id) {
            rab = next(rab);
        }
        return rab;
    }

    public int countEstablished(int connection) {
        int count = 0;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            count += established.get(rab);
        }
        return count;
    }

    /** Fills in the IDs that a step names, or else those of all established RABs, and returns how many. */
    public int select(int connection, int[] named, int[] ids) {
        System.arraycopy(named, 0, ids, 0, named.length);
        int count = named.length;
        for (int rab = first(connection); rab != NONE && named.length == 0; rab = next(rab)) {
            if (isEstablished(rab)) {
                ids[count++] = id(rab);
            }
        }
        return count;
    }

    public int first(int connection) {
        return firstOfConnection.get(connection);
    }

    public int next(int rab) {
        return siblings.next(rab);
    }

    public int id(int rab) {
        return idOf.get(rab);
    }

    public int bearerIndex(int rab) {
        return bearerOf.get(rab);
    }

    public Bearer bearer(int rab) {
        return bearerAt(bearerOf.get(rab));
    }

    public boolean isEstablished(int rab) {
        return established.get(rab) != 0;
    }

    public boolean owesVolume(int rab) {
        return reportsVolume.get(rab) != 0;
    }

    public int address(int rab, Domain domain) {
        return domain == Domain.PS ? identities.gtpAddress() : identities.rtpAddress(number(rab, domain));
    }

    public long association(int rab, Domain domain) {
        return domain == Domain.PS ? number(rab, domain) : Outbox.bindingId(identities.rtpPort(number(rab, domain)));
    }

    private long number(int rab, Domain domain) {
        return requireNonNull(numberings[domain.ordinal()]).of(rab);
    }
}
