package io.iuload.table;

import static io.iuload.table.Table.NONE;

/**
 * Finds rows by a key that someone else chose. It is a hash table chained through the rows.
 */
public final class Index extends Cells {
    private final Table table;
    private final LongColumn keys;
    private int[] buckets = new int[1];
    private int size;

    public Index(Table table) {
        this.table = table;
        keys = table.longColumn();
        table.add(this, 1);
    }

    /** Call once the table is sealed. */
    public void seal() {
        int count = Integer.highestOneBit(table.capacity() | 1);
        Footprint.take((long) count * Integer.BYTES, () -> buckets = new int[count]);
    }

    /** The row is not in the index yet. It takes the place of one that has the same key. */
    public void put(long key, int row) {
        int before = find(key);
        if (before != NONE) {
            remove(before);
        }
        keys.set(row, key);
        int bucket = bucket(key);
        cells[at(row)] = buckets[bucket];
        buckets[bucket] = row;
        size++;
    }

    public int find(long key) {
        int row = buckets[bucket(key)];
        while (row != NONE && keys.get(row) != key) {
            row = cells[at(row)];
        }
        return row;
    }

    /** Does nothing if the row is not in the index. */
    public void remove(int row) {
        int bucket = bucket(keys.get(row));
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

    /** The last one that the row was put under. */
    public long key(int row) {
        return keys.get(row);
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
