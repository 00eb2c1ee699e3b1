package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** The RANAP PDUs that crossed the core's links, taken out of M3UA and SCCP by code of the test's own. */
public final class Trace {
    public record Pdu(long time, boolean sent, int rnc, MessageType type, String text) {
        @Override
        public String toString() {
            return (sent ? ">" : "<") + (rnc == 0 ? "" : "2") + type;
        }
    }

    private static final int SCCP = 24;

    private final List<Pdu> pdus = new ArrayList<>();
    private final RanapPduDecoder decoder = new RanapPduDecoder();

    Tap tap(int rnc, LongSupplier clock) {
        ByteArrayOutputStream[] partial = {new ByteArrayOutputStream(), new ByteArrayOutputStream()};
        return (sent, buffer, offset, length) -> {
            byte[] message = new byte[length];
            buffer.getBytes(offset, message);

            int lengthAt = dataAt(message);
            ByteArrayOutputStream whole = partial[sent ? 0 : 1];
            if (lengthAt > 0) {
                whole.write(message, lengthAt + 1, message[lengthAt] & 0xFF);
                if (message[SCCP] != 6 || message[SCCP + 4] == 0) {
                    add(clock.getAsLong(), sent, rnc, whole.toByteArray());
                    whole.reset();
                }
            }
        };
    }

    private static int dataAt(byte[] message) {
        return switch (message[SCCP]) {
            case 1 -> message[SCCP + 18] == 0x0F ? SCCP + 19 : 0;
            case 6 -> SCCP + 6;
            case 9 -> SCCP + 4 + message[SCCP + 4];
            default -> 0;
        };
    }

    /** The procedure code of the RANAP PDU that starts in this M3UA message, or -1. */
    public static int procedureCode(byte[] message) {
        return dataAt(message) == 0 ? -1 : message[dataAt(message) + 2];
    }

    private void add(long time, boolean sent, int rnc, byte[] octets) {
        String text;
        try {
            text = decoder.wrap(new UnsafeBuffer(octets), 0, octets.length)
                    .toString()
                    .replace("\"", "");
        } catch (CodecException e) {
            text = e.getMessage();
        }
        pdus.add(new Pdu(time, sent, rnc, decoder.messageType(), text));
    }

    public Stream<Pdu> pdus() {
        return pdus.stream();
    }

    public int size() {
        return pdus.size();
    }

    public List<Pdu> all(MessageType type) {
        return afterStartUp().filter(pdu -> pdu.type() == type).toList();
    }

    public String sequence() {
        return afterStartUp().map(Pdu::toString).collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return afterStartUp().limit(60).map(Pdu::toString).collect(Collectors.joining(" "));
    }

    /** The Resets that open a run are one for each RNC and domain in use, and come before all else. */
    private Stream<Pdu> afterStartUp() {
        long resets = pdus.stream()
                .takeWhile(pdu -> pdu.sent() && pdu.type() == MessageType.RESET)
                .count();
        return pdus.stream().skip(2 * resets);
    }
}
