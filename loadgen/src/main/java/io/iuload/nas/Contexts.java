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

    /** This column and the next hold their value XOR the value for "none", so that a new row of zeros has neither. */
    private final Column tmsiXorNone = table.column();

    private final Column keySequenceXorNone = table.column();
    private final LongColumn[] cipherKey = {table.longColumn(), table.longColumn()};
    private final LongColumn[] integrityKey = {table.longColumn(), table.longColumn()};
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[Milenage.BLOCK_OCTETS]);

    public void seal(int subscribers) {
        table.seal((long) Domain.COUNT * subscribers);
    }

    /** Returns the row of a subscriber in a domain. Subscribers count from 0. */
    public static int row(int subscriber, Domain domain) {
        return Domain.COUNT * subscriber + domain.ordinal() + 1;
    }

    public static int subscriber(int row) {
        return (row - 1) / Domain.COUNT;
    }

    public static Domain domain(int row) {
        return Domain.of((row - 1) % Domain.COUNT);
    }

    /** Returns the temporary identity, or {@link Identity#NO_TMSI}. */
    public long tmsi(int row) {
        int stored = tmsiXorNone.get(row);
        return stored == 0 ? Identity.NO_TMSI : Integer.toUnsignedLong(stored ^ (int) Identity.NO_TMSI);
    }

    public void setTmsi(int row, long value) {
        tmsiXorNone.set(row, (int) (value ^ Identity.NO_TMSI));
    }

    /** Returns the key sequence number, or {@link NasReader#NO_KEY}. */
    public int keySequence(int row) {
        return keySequenceXorNone.get(row) ^ NasReader.NO_KEY;
    }

    private void setKeySequence(int row, int sequence) {
        keySequenceXorNone.set(row, sequence ^ NasReader.NO_KEY);
    }

    public void setKeys(int row, int sequence, Aka result) {
        setKeySequence(row, sequence);
        for (int half = 0; half < 2; half++) {
            cipherKey[half].set(row, result.cipherKey().getLong(half * Long.BYTES));
            integrityKey[half].set(row, result.integrityKey().getLong(half * Long.BYTES));
        }
    }

    /** Makes the row that of a subscriber whom the network has never seen. */
    public void forget(int row) {
        setTmsi(row, Identity.NO_TMSI);
        setKeySequence(row, NasReader.NO_KEY);
    }

    /** Returns a buffer that is valid until either key is asked for again. */
    public DirectBuffer cipherKey(int row) {
        return copyKey(cipherKey, row);
    }

    public DirectBuffer integrityKey(int row) {
        return copyKey(integrityKey, row);
    }

    private DirectBuffer copyKey(LongColumn[] key, int row) {
        octets.putLong(0, key[0].get(row));
        octets.putLong(Long.BYTES, key[1].get(row));
        return octets;
    }
}
