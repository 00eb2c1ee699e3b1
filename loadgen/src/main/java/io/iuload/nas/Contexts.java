package io.iuload.nas;

import io.iuload.profile.Domain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What a UE and the network each remember of a subscriber in one domain: its temporary identity, and the keys of its
 * last authentication. A row is one subscriber in one domain, and the user adds its own columns. Rows are never freed.
 */
public final class Contexts {
    public final Table table = new Table(Table.Reuse.NEWEST);

    /** Each plus one, so that 0 is none. */
    private final Column tmsi = table.column();

    private final Column keySequence = table.column();
    private final LongColumn[] cipherKey = {table.longColumn(), table.longColumn()};
    private final LongColumn[] integrityKey = {table.longColumn(), table.longColumn()};
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Milenage.BLOCK]);

    public void seal(int subscribers) {
        table.seal((long) Domain.COUNT * subscribers);
    }

    /** Subscribers count from 0. */
    public static int row(int subscriber, Domain domain) {
        return Domain.COUNT * subscriber + domain.ordinal() + 1;
    }

    public static int subscriber(int row) {
        return (row - 1) / Domain.COUNT;
    }

    public static Domain domain(int row) {
        return Domain.of((row - 1) % Domain.COUNT);
    }

    /** Or {@link Identity#NO_TMSI}. */
    public long tmsi(int row) {
        return Integer.toUnsignedLong(tmsi.get(row)) - 1;
    }

    public void setTmsi(int row, long value) {
        tmsi.set(row, (int) (value + 1));
    }

    /** Or {@link NasReader#NO_KEY}. */
    public int keySequence(int row) {
        return (keySequence.get(row) - 1) & NasReader.NO_KEY;
    }

    public void setKeys(int row, int sequence, Aka result) {
        keySequence.set(row, sequence + 1);
        for (int half = 0; half < 2; half++) {
            cipherKey[half].set(row, result.cipherKey().getLong(half * Long.BYTES));
            integrityKey[half].set(row, result.integrityKey().getLong(half * Long.BYTES));
        }
    }

    /** Back to a subscriber that the network has never seen. */
    public void forget(int row) {
        tmsi.set(row, 0);
        keySequence.set(row, 0);
    }

    /** Valid until a key is asked for again. */
    public DirectBuffer cipherKey(int row) {
        return load(cipherKey, row);
    }

    public DirectBuffer integrityKey(int row) {
        return load(integrityKey, row);
    }

    private DirectBuffer load(LongColumn[] key, int row) {
        octets.putLong(0, key[0].get(row));
        octets.putLong(Long.BYTES, key[1].get(row));
        return octets;
    }
}
