package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.ranap.AssRabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.AssRabParameterMaxBitrateListEncoder;
import io.iuload.ranap.AssRabParametersEncoder;
import io.iuload.ranap.DataVolumeListEncoder;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import io.iuload.transport.WorkerPartition;

/** The RABs of each connection: as they are, and as a queued request would have them. */
final class Rabs {
    static final int ESTABLISHED = 1;
    static final int QUEUED = 2;

    /** It has its resources, which a RAB that was pre-empted no longer has. */
    static final int ADMITTED = 4;

    static final int RELEASE_REQUESTED = 8;
    static final int REPORTS_VOLUME = 16;
    static final int ASSIGNED_MAX = 32;
    static final int ASSIGNED_GUARANTEED = 64;

    private static final int FIRST_PORT = 1024;
    private static final int PORTS = 32000;
    private static final long TEIDS = 0xFFFFFFFFL;

    final Table table = new Table(Table.Reuse.NEWEST);
    final Column flags = table.column();
    final BitRates rates = new BitRates(table);
    final BitRates wantedRates = new BitRates(table);

    /** See {@link RabSpec}. */
    final Column traits = table.column();

    final Column wantedTraits = table.column();

    /** See {@link RabContexts#numbers}. */
    final LongColumn sequenceNumbers = table.longColumn();

    private final Column idOf = table.column();
    private final Column connectionOf = table.column();
    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;

    private final Identities.Range teids;
    /** Each stands for an even port. */
    private final Identities.Range ports;

    /** The share is that of the TEIDs and ports of one address. */
    Rabs(Table connections, WorkerPartition share) {
        firstOfConnection = connections.column();
        teids = share.of(new Identities.Range(1, TEIDS));
        ports = share.of(new Identities.Range(0, PORTS));
    }

    /** Returns {@link Table#NONE} if there is no room. */
    int add(int connection, int id) {
        int rab = table.allocate();
        if (rab != NONE) {
            idOf.set(rab, id);
            connectionOf.set(rab, connection);
            siblings.append(firstOfConnection, connection, rab);
        }
        return rab;
    }

    void remove(int rab) {
        siblings.remove(firstOfConnection, connection(rab), rab);
        table.free(rab);
    }

    int find(int connection, int id) {
        int rab = first(connection);
        while (rab != NONE && id(rab) != id) {
            rab = next(rab);
        }
        return rab;
    }

    /** The first of this RAB and those after it that has any of the flags. */
    int with(int wanted, int from) {
        int rab = from;
        while (rab != NONE && !flags.has(rab, wanted)) {
            rab = next(rab);
        }
        return rab;
    }

    int count(int connection, int wanted) {
        int count = 0;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            count += flags.has(rab, wanted) ? 1 : 0;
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

    int connection(int rab) {
        return connectionOf.get(rab);
    }

    long association(int rab, Domain domain) {
        return domain == Domain.PS
                ? teids.first() + rab - 1
                : Outbox.bindingId(FIRST_PORT + 2 * (int) (ports.first() + rab % ports.count()));
    }

    boolean isAssigned(int rab) {
        return flags.has(rab, ASSIGNED_MAX | ASSIGNED_GUARANTEED);
    }

    /** The offset is for an RNC that is told to report a rate that it was not allowed. */
    void writeAssigned(AssRabParametersEncoder encoder, int rab, int offset) {
        int directions = traits.has(rab, RabSpec.ASYMMETRIC) ? 2 : 1;
        if (flags.has(rab, ASSIGNED_MAX) || offset != 0) {
            AssRabParameterMaxBitrateListEncoder list =
                    encoder.assMaxBitrateInf().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(Math.min(rates.get(rab, BitRates.MAX + i) + offset, Bearer.MAX_BASIC_RATE));
            }
        }
        if (flags.has(rab, ASSIGNED_GUARANTEED)) {
            AssRabParameterGuaranteedBitrateListEncoder list =
                    encoder.assGuaranteedBitRateInf().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(rates.get(rab, BitRates.GUARANTEED + i));
            }
        }
    }

    /** The simulated radio interface loses nothing. */
    static void writeVolume(DataVolumeListEncoder list) {
        list.count(1).add().dlUnsuccessfullyTransmittedDataVolume(0);
    }
}
