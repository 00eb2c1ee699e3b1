package io.iuload.fuzz;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * An input as a series of events, for a parser with a state machine behind it. The target says what the kinds mean.
 *
 * <pre>
 * | setting | kind | length, two octets | data | kind | ...
 * </pre>
 */
record Script(int setting, List<Event> events) {
    /** A buffer of its own for the data makes any read beyond them throw. */
    record Event(int kind, byte[] data) {
        int first() {
            return data.length == 0 ? 0 : data[0] & 0xFF;
        }
    }

    private static final int LENGTH_MASK = 0x1FFF;

    static Script of(byte[] input) {
        ByteBuffer in = ByteBuffer.wrap(input);
        int setting = in.hasRemaining() ? in.get() & 0xFF : 0;
        List<Event> events = new ArrayList<>();
        while (in.remaining() >= 3) {
            int kind = in.get() & 0xFF;
            byte[] data = new byte[Math.min(in.getChar() & LENGTH_MASK, in.remaining())];
            in.get(data);
            events.add(new Event(kind, data));
        }
        return new Script(setting, events);
    }

    /** Each event is hex: its kind, and then its data. */
    static byte[] write(int setting, String... events) {
        StringBuilder all = new StringBuilder("%02x".formatted(setting));
        for (String event : events) {
            all.append(event, 0, 2)
                    .append("%04x".formatted(Inputs.hex(event).length - 1))
                    .append(event.substring(2));
        }
        return Inputs.hex(all.toString());
    }
}
