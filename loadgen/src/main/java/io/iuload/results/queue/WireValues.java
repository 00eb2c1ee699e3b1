package io.iuload.results.queue;

import static java.util.Objects.requireNonNull;

import io.iuload.metrics.Latency;
import io.iuload.results.tally.Counts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import net.openhft.chronicle.wire.ValueIn;
import net.openhft.chronicle.wire.ValueOut;
import net.openhft.chronicle.wire.WireIn;
import net.openhft.chronicle.wire.WireOut;
import org.HdrHistogram.Histogram;

/** Writes and reads the values that entries are made of. A field that an older run lacks reads as 0 or empty. */
final class WireValues {
    /** HdrHistogram's encoding has the highest value that can be recorded at this offset. */
    private static final int HIGHEST_VALUE_OFFSET = 24;

    private static final ThreadLocal<byte[]> SCRATCH =
            ThreadLocal.withInitial(() -> new byte[Latency.histogram().getNeededByteBufferCapacity()]);

    /**
     * Only these names survive as field names. Wire keeps one octet of each character, and reads leading digits as a
     * number.
     */
    private static final Pattern FIELD_NAME = Pattern.compile("[A-Za-z][ -~]*");

    private WireValues() {}

    /** Any other name is written as an event that holds text, which {@code readEvent(String.class)} reads as well. */
    static ValueOut named(WireOut out, String name) {
        if (FIELD_NAME.matcher(name).matches()) {
            return out.write(name);
        }
        out.writeStartEvent();
        out.getValueOut().text(name);
        out.writeEndEvent();
        return out.getValueOut();
    }

    static void write(WireOut out, String key, Counts counts) {
        out.write(key)
                .marshallable(each -> counts.asMap()
                        .forEach((name, count) -> named(each, name).int64(count)));
    }

    static Counts counts(WireIn in, String key) {
        Counts counts = new Counts();
        each(in, key, (name, value) -> counts.add(name, value.int64()));
        return counts;
    }

    /** Its range is cut to what it holds, which makes it several times quicker to read and to add. */
    static void write(WireOut out, String key, Histogram histogram) {
        ByteBuffer octets = ByteBuffer.wrap(SCRATCH.get());
        int length = histogram.encodeIntoByteBuffer(octets);
        octets.putLong(
                HIGHEST_VALUE_OFFSET, Math.max(histogram.getMaxValue(), 2 * histogram.getLowestDiscernibleValue()));
        out.write(key).bytes(Arrays.copyOf(octets.array(), length));
    }

    static Histogram histogram(WireIn in, String key) {
        return Histogram.decodeFromByteBuffer(
                ByteBuffer.wrap(requireNonNull(in.read(key).bytes())), 0);
    }

    static <T> void write(WireOut out, String key, Map<String, T> map, BiConsumer<WireOut, T> writer) {
        out.write(key)
                .marshallable(each ->
                        map.forEach((name, value) -> named(each, name).marshallable(one -> writer.accept(one, value))));
    }

    static <T> SortedMap<String, T> map(WireIn in, String key, Function<WireIn, T> reader) {
        SortedMap<String, T> map = new TreeMap<>();
        each(in, key, (name, value) -> value.marshallable(one -> map.put(name, reader.apply(one))));
        return map;
    }

    /** Writes each item of the list under the same name. */
    static <T> void write(WireOut out, String key, String item, List<T> list, BiConsumer<WireOut, T> writer) {
        out.write(key)
                .marshallable(each ->
                        list.forEach(value -> each.write(item).marshallable(one -> writer.accept(one, value))));
    }

    static <T> List<T> list(WireIn in, String key, Function<WireIn, T> reader) {
        List<T> list = new ArrayList<>();
        each(in, key, (name, value) -> value.marshallable(one -> list.add(reader.apply(one))));
        return list;
    }

    static void each(WireIn in, String key, BiConsumer<String, ValueIn> reader) {
        in.read(key).marshallable(map -> {
            while (map.hasMore()) {
                reader.accept(map.readEvent(String.class), map.getValueIn());
            }
        });
    }

    static String text(WireIn in, String key) {
        return Objects.requireNonNullElse(in.read(key).text(), "");
    }
}
