package io.iuload.metrics;

import java.util.HexFormat;
import java.util.List;

/** A PDU that broke a rule, in hex, and the last messages of its flow. The flow and IMSI are empty if it had none. */
public record Evidence(String pdu, String flow, String imsi, List<Rung> ladder) {
    /** One message. The peers are numbered from 1, and all after the third share the 4. */
    public record Rung(boolean sent, int peer, String message) {}

    /** Unpacks an IMSI that has one digit in each nibble, and ones in the other bits. */
    static String imsiDigits(long packedImsi) {
        return new StringBuilder(HexFormat.of().toHexDigits(packedImsi))
                .reverse()
                .toString()
                .replace("f", "");
    }
}
