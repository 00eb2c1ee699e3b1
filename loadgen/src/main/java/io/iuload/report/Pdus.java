package io.iuload.report;

import io.iuload.ranap.CodecException;
import io.iuload.ranap.RanapPduDecoder;
import java.util.HexFormat;
import org.agrona.concurrent.UnsafeBuffer;

/** Shows the PDUs that were kept as evidence. */
final class Pdus {
    private Pdus() {}

    /** JER, or else why there is none. */
    static String describe(String hex) {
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
