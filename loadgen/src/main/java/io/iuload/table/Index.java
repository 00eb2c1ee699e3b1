package io.iuload.table;

import static io.iuload.table.Table.NONE;

import java.util.function.IntToLongFunction;

/**
 * Finds rows by a key that someone else chose. It is a hash table chained through the rows, which hold the keys, so a
 * row must be removed before its key changes.
 */
public final class Index extends Cells {
    private final Table table;
    private final IntToLongFunction keyOf;
    private int[] buckets = new int[1];
    private int size;

    public Index(Table table, IntToLongFunction keyOf) {
        this.table = table;
        this.keyOf = keyOf;
        table.add(this, 1);
    }

    /** Call once the table is sealed. */
    public void seal() {
        int count = Integer.highestOneBit(table.capacity() | 1);
        Footprint.take((long) count * Integer.BYTES, () -> buckets = new int[count]);
    }

    /** The row takes the place of one that has the same key. */
    public void put(long key, int row) {
        remove(key, find(key));
        int bucket = bucket(key);
        cells[at(row)] = buckets[bucket];
        buckets[bucket] = row;
        size++;
    }

    public int find(long key) {
        int row = buckets[bucket(key)];
        while (row != NONE && keyOf.applyAsLong(row) != key) {
            row = cells[at(row)];
        }
        return row;
    }

    /** Does nothing if the row is not in the index. */
    public void remove(long key, int row) {
        int bucket = bucket(key);
        int before = NONE;
        for (int found = buckets[bucket]; found != NONE; before = found, found = cells[at(found)]) {
            if (found == row) {
                if (before == NONE) {
                    buckets[bucket] = cells[at(row)];
                } else {
                    cells[at(before)] = cells[at(row)];
                }
                size--;
                return;
            }
        }
    }

    public int size() {
        return size;
    }

    /** Keys that count up stay neighbours in the cache. Only the higher bits are scattered. */
    private int bucket(long key) {
        int mask = buckets.length - 1;
        long high = key & ~(long) mask;
        return (int) (key + (((high ^ (high >>> 29)) * 0x9E3779B97F4A7C15L) >>> 36)) & mask;
    }
}
