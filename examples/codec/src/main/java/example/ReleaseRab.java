package example;

import io.iuload.ranap.CauseNas;
import io.iuload.ranap.RabReleaseListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import java.util.HexFormat;

/** Encodes a RAB Assignment Request that releases one RAB, and reads it back. */
public final class ReleaseRab {
    private ReleaseRab() {}

    public static void main(String[] args) {
        byte[] pdu = new byte[256];

        RanapPduEncoder encoder = new RanapPduEncoder();
        encoder.wrap(pdu)
                .rabAssignmentRequest().protocolIes().rabReleaseList().count(1)
                .add().rabReleaseItem().rabId(5).cause().nas(CauseNas.NORMAL_RELEASE);
        int length = encoder.finish();
        System.out.println(HexFormat.of().formatHex(pdu, 0, length));

        RanapPduDecoder decoder = new RanapPduDecoder().wrap(pdu, 0, length);
        System.out.println(decoder);
        RabReleaseListDecoder list = decoder.rabAssignmentRequest().protocolIes().rabReleaseList();
        while (list.hasNext()) {
            System.out.println("releases RAB " + list.next().rabReleaseItem().rabId());
        }
    }
}
