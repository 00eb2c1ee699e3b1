package io.iuload.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * Rows of ints in one array. Whoever has state to keep adds columns, then the table is sealed and never allocates
 * again. Row 0 is never handed out and a new row is all zeros, so zero means "none" everywhere. Not thread-safe.
 *
 * <pre>
 * | generation &lt;&lt; 1 | live | column | column | ... | bits bits bits | bits ...
 * </pre>
 */
public final class Table {
    public static final int NONE = 0;

    /** Which free row is handed out next. */
    public enum Reuse {
        /** Keeps a row's identifiers out of use for as long as possible. */
        OLDEST,
        /** Keeps to the rows that are in the cache. */
        NEWEST
    }

    private int[] cells = {};
    private int stride = 1;
    private int wholeInts = 1;

    private final Reuse reuse;
    private final List<Numbering> numberings = new ArrayList<>();
    private final List<Cells> places = new ArrayList<>();
    private final List<Bits> packed = new ArrayList<>();
    private int[] zeros = {};
    private int[] free = {};
    private int capacity;
    private int firstFree;
    private int size;

    public Table(Reuse reuse) {
        this.reuse = reuse;
    }

    public Column column() {
        return add(new Column(), 1);
    }

    public LongColumn longColumn() {
        return add(new LongColumn(), 2);
    }

    /** For values from 0 to the highest. */
    public Bits bits(int highest) {
        return bits(() -> highest);
    }

    /** For a highest value that is known only once the whole profile has been compiled. */
    public Bits bits(IntSupplier highest) {
        Bits bits = add(new Bits(highest), 0);
        packed.add(bits);
        return bits;
    }

    <T extends Cells> T add(T place, int ints) {
        if (cells.length > 0) {
            throw new IllegalStateException("the table is sealed");
        }
        place.offset = wholeInts;
        wholeInts += ints;
        places.add(place);
        return place;
    }

    /** Fits the widest first, each into the first int that has room, and returns the length of a row. */
    private int layOut() {
        int[] used = new int[packed.size()];
        int ints = 0;
        packed.sort(Comparator.comparingInt(Bits::width).reversed());
        for (Bits bits : packed) {
            int width = bits.width();
            int word = 0;
            while (used[word] + width > Integer.SIZE) {
                word++;
            }
            // One that is always 0 takes no room.
            bits.offset = width == 0 ? 0 : wholeInts + word;
            bits.shift = used[word];
            bits.mask = (int) ((1L << width) - 1);
            used[word] += width;
            ints = width == 0 ? ints : Math.max(ints, word + 1);
        }
        return wholeInts + ints;
    }

    /** Gives each row an identifier from a range. The table will have no more rows than that has numbers. */
    public Numbering numbering(long first, long count) {
        Numbering numbering = new Numbering(this, first, count);
        numberings.add(numbering);
        return numbering;
    }

    public void seal(long rows) {
        stride = layOut();
        long limit = numberings.stream().mapToLong(Numbering::count).min().orElse(rows);
        capacity = (int) Math.min(Math.min(rows, limit), Integer.MAX_VALUE / stride - 16);
        Footprint.take((capacity + 1L) * (stride + 1) * Integer.BYTES, this::takeMemory);
        numberings.forEach(Numbering::onSealed);
    }

    private void takeMemory() {
        cells = new int[(capacity + 1) * stride];
        for (Cells place : places) {
            place.cells = cells;
            place.stride = stride;
        }
        zeros = new int[stride - 1];
        free = new int[capacity];
        Arrays.setAll(free, i -> i + 1);
    }

    /** Returns {@link #NONE} when the table is full. */
    public int allocate() {
        if (size == free.length) {
            return NONE;
        }
        int row = free[firstFree];
        firstFree = wrap(firstFree + 1);
        size++;
        int at = row * stride;
        cells[at]++;
        // For so few ints, a copy is quicker than a fill.
        System.arraycopy(zeros, 0, cells, at + 1, zeros.length);
        return row;
    }

    public void free(int row) {
        if (!isLive(row)) {
            throw new IllegalStateException("row " + row + " is not in use");
        }
        cells[row * stride]++;
        if (reuse == Reuse.NEWEST) {
            firstFree = wrap(firstFree + free.length - 1);
            free[firstFree] = row;
        } else {
            free[wrap(firstFree + free.length - size)] = row;
        }
        size--;
    }

    private int wrap(int index) {
        return index < free.length ? index : index - free.length;
    }

    public boolean isLive(int row) {
        return (cells[row * stride] & 1) != 0;
    }

    /** How many users the row has had before the present one. */
    public int generation(int row) {
        return cells[row * stride] >>> 1;
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return capacity;
    }
}
