package io.iuload.report;

import io.iuload.ranap.CodecException;
import io.iuload.ranap.RanapPduDecoder;
import java.util.HexFormat;
import org.agrona.concurrent.UnsafeBuffer;

/** Shows the PDUs that were kept as evidence. */
final class EvidenceText {
    private EvidenceText() {}

    /** Returns the PDU as JER, or else why it has none. The check is the one that the PDU is evidence for. */
    static String describe(String check, String hex) {
        if (check.equals("malformed-sccp")) {
            return "this is not a valid SCCP message of protocol class 0, 1 or 2, so no RANAP was read from it";
        }
        byte[] octets = HexFormat.of().parseHex(hex);
        try {
            return new RanapPduDecoder()
                    .wrap(new UnsafeBuffer(octets), 0, octets.length)
                    .toString();
        } catch (CodecException e) {
            return e.getMessage();
        }
    }
}
