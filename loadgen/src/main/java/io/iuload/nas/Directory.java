package io.iuload.nas;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.Subscribers;
import io.iuload.table.Footprint;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Looks up the subscribers that belong to one worker. It numbers them from 0, in the order of their IMSIs. */
public final class Directory {
    public static final int UNKNOWN = -1;

    /** The JDK keeps about this much for a key that is ready for AES. */
    private static final int KEY_BYTES = 740;

    private final Subscribers.Block[] blocks;
    /** Holds the serial number of each block's first subscriber, and after those the number of all subscribers. */
    private final int[] blockStarts;

    private final Milenage.@Nullable Key[] keys;
    private final int firstSerial;
    private final int count;

    /** Divides the subscribers into nearly equal parts, and takes one of them. */
    public Directory(Subscribers subscribers, int part, int parts) {
        blocks = subscribers.blocks().toArray(Subscribers.Block[]::new);
        blockStarts = new int[blocks.length + 1];
        Arrays.setAll(blockStarts, i -> i == 0 ? 0 : blocks[i - 1].count());
        Arrays.parallelPrefix(blockStarts, Integer::sum);
        keys = new Milenage.Key[blocks.length];
        firstSerial = (int) ((long) blockStarts[blocks.length] * part / parts);
        count = (int) ((long) blockStarts[blocks.length] * (part + 1) / parts) - firstSerial;
    }

    /** Takes the memory for the keys. */
    public void allocate() {
        if (count > 0) {
            int from = blockOf(0);
            int to = blockOf(count - 1) + 1;
            long different = Arrays.stream(blocks, from, to)
                    .map(Subscribers.Block::keys)
                    .distinct()
                    .count();
            Footprint.take(different * KEY_BYTES, () -> makeKeys(from, to));
        }
    }

    private void makeKeys(int from, int to) {
        Map<Subscribers.Keys, Milenage.Key> made = new HashMap<>();
        for (int block = from; block < to; block++) {
            keys[block] = made.computeIfAbsent(
                    blocks[block].keys(), given -> new Milenage.Key(given.k(), given.variant(), given.isOp()));
        }
    }

    public int count() {
        return count;
    }

    /** Returns the subscriber's place among those of all workers. */
    public int serial(int subscriber) {
        return firstSerial + subscriber;
    }

    /** Returns the IMSI, packed as {@link Imsi} describes. */
    public long imsi(int subscriber) {
        int block = blockOf(subscriber);
        return pack(blocks[block].imsi(), serial(subscriber) - blockStarts[block]);
    }

    /** Returns the MSISDN, packed as an IMSI is. */
    public long msisdn(int subscriber) {
        int block = blockOf(subscriber);
        return pack(blocks[block].msisdn(), serial(subscriber) - blockStarts[block]);
    }

    private static long pack(Subscribers.Digits from, int offset) {
        return Imsi.pack(from.value() + offset, from.length());
    }

    public Milenage.Key key(int subscriber) {
        return requireNonNull(keys[blockOf(subscriber)], "allocate() comes first");
    }

    /** Returns the highest sequence number that was used before this run. */
    public long sqn(int subscriber) {
        return blocks[blockOf(subscriber)].sqn();
    }

    public int amf(int subscriber) {
        return blocks[blockOf(subscriber)].amf();
    }

    /** Returns the subscriber that has this packed IMSI, or {@link #UNKNOWN}. */
    public int find(long imsi) {
        int digits = Imsi.digits(imsi);
        long number = Imsi.number(imsi);
        int low = 0;
        for (int high = blocks.length - 1; low <= high; ) {
            int middle = (low + high) >>> 1;
            Subscribers.Digits from = blocks[middle].imsi();
            long offset =
                    from.length() == digits ? number - from.value() : digits < from.length() ? -1 : Long.MAX_VALUE;
            if (offset < 0) {
                high = middle - 1;
            } else if (offset >= blocks[middle].count()) {
                low = middle + 1;
            } else {
                int subscriber = blockStarts[middle] + (int) offset - firstSerial;
                return subscriber >= 0 && subscriber < count ? subscriber : UNKNOWN;
            }
        }
        return UNKNOWN;
    }

    private int blockOf(int subscriber) {
        int found = Arrays.binarySearch(blockStarts, serial(subscriber));
        return found >= 0 ? found : -found - 2;
    }
}
