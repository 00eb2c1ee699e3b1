package io.iuload.iu;

import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.Arrays;

/** The four bit rates of a RAB, as columns: the maximum down and up, then the guaranteed down and up. */
public final class BitRates {
    public static final int MAX = 0;
    public static final int GUARANTEED = 2;
    public static final int COUNT = 4;

    private final Column[] columns = new Column[COUNT];

    public BitRates(Table table) {
        Arrays.setAll(columns, i -> table.column());
    }

    public void load(int row, int[] rates) {
        for (int i = 0; i < COUNT; i++) {
            rates[i] = columns[i].get(row);
        }
    }

    public void store(int row, int[] rates) {
        for (int i = 0; i < COUNT; i++) {
            columns[i].set(row, rates[i]);
        }
    }

    public int get(int row, int index) {
        return columns[index].get(row);
    }

    /** A list has one rate for both directions, or one for each. */
    public static int directions(int[] rates) {
        return rates[MAX] == rates[MAX + 1] && rates[GUARANTEED] == rates[GUARANTEED + 1] ? 1 : 2;
    }
}
