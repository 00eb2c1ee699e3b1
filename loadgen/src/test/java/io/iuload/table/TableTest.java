package io.iuload.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @Test
    void anIdentifierFindsItsRowOnlyWhileThatHasTheSameUser() {
        Table table = new Table(Table.Reuse.OLDEST);
        Numbering ids = table.numbering(100, 7);
        table.seal(2);
        List<Long> issued = new ArrayList<>();
        for (int i = 0; i < 7; i++) {
            int row = table.allocate();
            issued.add(ids.of(row));
            assertEquals(row, ids.row(ids.of(row)));
            assertEquals(Table.NONE, ids.row(issued.get(Math.max(0, i - 2)) - (i < 2 ? 100 : 0)));
            table.free(row);
        }
        assertEquals(List.of(100L, 101L, 102L, 103L, 104L, 105L, 100L), issued);
    }

    @ParameterizedTest
    @ValueSource(ints = {Integer.MAX_VALUE - 5, -6})
    void aRowOutlivesTheOverflowOfItsGeneration(int count) {
        Table table = new Table(Table.Reuse.OLDEST);
        Numbering ids = table.numbering(100, 1000);
        Column column = table.column();
        table.seal(1);
        column.cells[column.stride] = count;
        long last = 0;
        for (int i = 0; i < 6; i++) {
            int row = table.allocate();
            assertEquals(List.of(row, Table.NONE), List.of(ids.row(ids.of(row)), ids.row(last)));
            last = ids.of(row);
            table.free(row);
            assertEquals(Table.NONE, ids.row(last));
        }
    }

    @Property(seed = "1", tries = 50)
    void timersFireOnceInOrderAndNeverEarly(@ForAll long seed) {
        Random random = new Random(seed);
        long[] now = {random.nextLong() >> 8};
        Map<Integer, Long> pending = new HashMap<>();
        List<Long> fired = new ArrayList<>();
        Table table = new Table(Table.Reuse.NEWEST);
        TimerWheel[] wheel = new TimerWheel[1];
        wheel[0] = new TimerWheel(table, TimerWheel.FINE, now[0], row -> {
            long deadline = pending.remove(row);
            assertTrue(deadline <= now[0] && wheel[0].deadline(row) - deadline < 1 << TimerWheel.FINE);
            fired.add(wheel[0].deadline(row));
            // A handler may cancel any timer, also one that is due in the same tick.
            int other = 1 + random.nextInt(200);
            wheel[0].cancel(other);
            pending.remove(other);
        });
        table.seal(200);
        for (int row = 1; row <= 200; row++) {
            pending.put(
                    row,
                    now[0] + 1 + (random.nextBoolean() ? random.nextInt(100_000) : random.nextLong(60_000_000_000L)));
            wheel[0].schedule(row, pending.get(row));
        }
        for (int i = 0; i < 1000; i++) {
            now[0] += random.nextInt(200_000_000);
            wheel[0].poll(now[0], 1 + random.nextInt(8));
        }
        assertEquals(Map.of(), pending);
        assertEquals(fired.stream().sorted().toList(), fired);
    }

    @Test
    void bitsShareAnIntAndRefuseWhatDoesNotFit() {
        Table packed = new Table(Table.Reuse.OLDEST);
        List<Bits> all = List.of(
                packed.bits(1),
                packed.bits(0),
                packed.bits(Integer.MAX_VALUE),
                packed.bits(255),
                packed.bits(0xFFFFFF));
        int[] highest = {1, 0, Integer.MAX_VALUE, 255, 0xFFFFFF};
        packed.seal(2);
        int row = packed.allocate();
        int other = packed.allocate();
        for (int i = 0; i < all.size(); i++) {
            all.get(i).set(row, highest[i]);
            for (int j = 0; j < all.size(); j++) {
                assertEquals(j == i ? highest[j] : 0, all.get(j).get(row));
                assertEquals(0, all.get(j).get(other));
            }
            Bits bits = all.get(i);
            assertThrows(IllegalArgumentException.class, () -> bits.add(row, 1));
            bits.set(row, 0);
        }
        assertTrue(packed.isLive(row));
    }

    @Test
    void anIndexAgreesWithAMap() {
        Table rows = new Table(Table.Reuse.OLDEST);
        Index index = new Index(rows);
        rows.seal(40);
        index.seal();
        Map<Long, Integer> model = new HashMap<>();
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            int row = 1 + random.nextInt(40);
            long key = (long) random.nextInt(8) << random.nextInt(60);
            index.remove(row);
            model.remove(index.key(row), row);
            assertEquals(model.getOrDefault(key, Table.NONE), index.find(key));

            index.put(key, row);
            model.put(key, row);
            assertEquals(model.size(), index.size());
        }
    }

    @Test
    void anAgendaListsEachRowOnceAndInOrder() {
        Table rows = new Table(Table.Reuse.OLDEST);
        ReadyQueue agenda = new ReadyQueue(rows);
        rows.seal(4);
        List.of(3, 1, 3, 2, 1).forEach(agenda::add);
        List<Integer> served = new ArrayList<>();
        for (; agenda.first() != Table.NONE; agenda.removeFirst()) {
            served.add(agenda.first());
            agenda.add(agenda.first());
            agenda.add(served.size() == 2 ? 3 : agenda.first());
        }
        assertEquals(List.of(3, 1, 2, 3), served);
    }
}
