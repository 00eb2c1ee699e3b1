package io.iuload.rnc.state;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.iu.RabContexts;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.ranap.AssRabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.AssRabParameterMaxBitrateListEncoder;
import io.iuload.ranap.AssRabParametersEncoder;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import io.iuload.transport.WorkerPartition;

/** The RABs of each connection: as they are, and as a queued request would have them. A RAB is a row of the table. */
public final class Rabs {
    /** What is true of a RAB at present. */
    public enum Flag {
        ESTABLISHED,
        QUEUED,
        /** It has its resources, which a RAB that was pre-empted no longer has. */
        ADMITTED,
        RELEASE_REQUESTED,
        REPORTS_VOLUME,
        /** It was given another maximum bit rate than the one that the core asked for. */
        MAX_RATE_NEGOTIATED,
        GUARANTEED_RATE_NEGOTIATED
    }

    private static final int FIRST_PORT = 1024;
    private static final int EVEN_PORTS = 32000;
    private static final long TEIDS = 0xFFFFFFFFL;

    private final Table table = new Table(Table.Reuse.NEWEST);
    private final Column flags = table.column();
    private final BitRates rates = new BitRates(table);
    private final BitRates queuedRates = new BitRates(table);
    private final Column traits = table.column();
    private final Column queuedTraits = table.column();
    private final LongColumn sequenceNumbers = table.longColumn();
    private final Column idOf = table.column();
    private final Column connectionOf = table.column();
    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;
    private final Identities.Range teids;
    private final Identities.Range evenPorts;
    private final int address;

    /** The partition is that of the TEIDs and ports of the IPv4 address. */
    public Rabs(Table connections, int address, WorkerPartition partition) {
        this.address = address;
        firstOfConnection = connections.column();
        teids = partition.of(new Identities.Range(1, TEIDS));
        evenPorts = partition.of(new Identities.Range(0, EVEN_PORTS));
    }

    public Table table() {
        return table;
    }
    /** Returns {@link Table#NONE} if there is no room. */
    public int add(int connection, int id) {
        int rab = table.allocate();
        if (rab != NONE) {
            idOf.set(rab, id);
            connectionOf.set(rab, connection);
            siblings.append(firstOfConnection, connection, rab);
        }
        return rab;
    }

    public void remove(int rab) {
        siblings.remove(firstOfConnection, connection(rab), rab);
        table.free(rab);
    }

    public int find(int connection, int id) {
        int rab = first(connection);
        while (rab != NONE && id(rab) != id) {
            rab = next(rab);
        }
        return rab;
    }

    public int first(int connection) {
        return firstOfConnection.get(connection);
    }

    public int first(int connection, Flag flag) {
        return skipTo(flag, first(connection));
    }

    public int next(int rab) {
        return siblings.next(rab);
    }

    public int next(int rab, Flag flag) {
        return skipTo(flag, next(rab));
    }

    private int skipTo(Flag flag, int from) {
        int rab = from;
        while (rab != NONE && !is(rab, flag)) {
            rab = next(rab);
        }
        return rab;
    }

    public int count(int connection, Flag flag) {
        int count = 0;
        for (int rab = first(connection); rab != NONE; rab = next(rab)) {
            count += is(rab, flag) ? 1 : 0;
        }
        return count;
    }

    public int id(int rab) {
        return idOf.get(rab);
    }

    public int connection(int rab) {
        return connectionOf.get(rab);
    }

    public boolean is(int rab, Flag flag) {
        return flags.has(rab, 1 << flag.ordinal());
    }

    public void raise(int rab, Flag flag) {
        flags.raise(rab, 1 << flag.ordinal());
    }

    public void lower(int rab, Flag flag) {
        flags.lower(rab, 1 << flag.ordinal());
    }

    public BitRates rates() {
        return rates;
    }

    public BitRates queuedRates() {
        return queuedRates;
    }
    /** See {@link RabTraits}. */
    public int traits(int rab) {
        return traits.get(rab);
    }

    public boolean hasTrait(int rab, int trait) {
        return traits.has(rab, trait);
    }

    public int queuedTraits(int rab) {
        return queuedTraits.get(rab);
    }

    public void configure(int rab, int[] newRates, int newTraits) {
        rates.store(rab, newRates);
        traits.set(rab, newTraits);
    }
    /** Keeps what a request asks for while that waits in the queue. */
    public void configureQueued(int rab, int[] newRates, int newTraits) {
        queuedRates.store(rab, newRates);
        queuedTraits.set(rab, newTraits);
    }
    /** See {@link RabContexts#numbers}. */
    public long sequenceNumbers(int rab) {
        return sequenceNumbers.get(rab);
    }

    public void setSequenceNumbers(int rab, long numbers) {
        sequenceNumbers.set(rab, numbers);
    }
    /** Returns how many values a list of this RAB's bit rates has. */
    public int directions(int rab) {
        return hasTrait(rab, RabTraits.ASYMMETRIC) ? 2 : 1;
    }
    /** Returns the IPv4 address of the RNC's end of every RAB. */
    public int address() {
        return address;
    }
    /** Returns the RNC's GTP TEID for a PS RAB, or its Binding ID for a CS RAB. */
    public long transportAssociation(int rab, Domain domain) {
        return domain == Domain.PS
                ? teids.first() + rab - 1
                : Outbox.bindingId(FIRST_PORT + 2 * (int) (evenPorts.first() + rab % evenPorts.count()));
    }

    public boolean isNegotiated(int rab) {
        return is(rab, Flag.MAX_RATE_NEGOTIATED) || is(rab, Flag.GUARANTEED_RATE_NEGOTIATED);
    }

    public void writeNegotiatedRates(AssRabParametersEncoder encoder, int rab) {
        int directions = directions(rab);
        if (is(rab, Flag.MAX_RATE_NEGOTIATED)) {
            AssRabParameterMaxBitrateListEncoder list =
                    encoder.assMaxBitrateInf().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(Math.min(rates.get(rab, BitRates.MAX + i), Bearer.MAX_BASIC_RATE));
            }
        }
        if (is(rab, Flag.GUARANTEED_RATE_NEGOTIATED)) {
            AssRabParameterGuaranteedBitrateListEncoder list =
                    encoder.assGuaranteedBitRateInf().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(rates.get(rab, BitRates.GUARANTEED + i));
            }
        }
    }
}
