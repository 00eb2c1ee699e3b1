package io.iuload.metrics;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;

/**
 * The PDUs of one interval that broke a rule.
 *
 * <pre>
 * | rule | flow, or -1 | IMSI | older messages | newer messages | length | PDU |
 * </pre>
 */
public final class EvidenceLog {
    static final int PER_RULE = 3;
    private static final int MAX_PDU_BYTES = 1024;
    private static final int FLOW_OFFSET = 4;
    private static final int IMSI_OFFSET = 8;
    private static final int OLDER_MESSAGES_OFFSET = 16;
    private static final int NEWER_MESSAGES_OFFSET = 24;
    private static final int HEADER_BYTES = 3 * Integer.BYTES + 3 * Long.BYTES;

    private final Catalog catalog;
    private final ByteBuffer log;
    private int lastOffset;

    EvidenceLog(Catalog catalog) {
        this.catalog = catalog;
        log = ByteBuffer.allocate(catalog.rules().size() * PER_RULE * (HEADER_BYTES + MAX_PDU_BYTES));
    }

    void keep(Catalog.Rule rule, DirectBuffer pdu, int offset, int length) {
        int kept = Math.min(length, MAX_PDU_BYTES);
        lastOffset = log.position();
        pdu.getBytes(
                offset,
                log.putInt(rule.index())
                        .putInt(-1)
                        .putLong(-1)
                        .putLong(0)
                        .putLong(0)
                        .putInt(kept),
                kept);
    }

    /** Says to which flow the last PDU belongs. {@link MessageHistory} describes the last two arguments. */
    public void attribute(int flow, long packedImsi, long olderTrail, long newerTrail) {
        log.putInt(lastOffset + FLOW_OFFSET, flow)
                .putLong(lastOffset + IMSI_OFFSET, packedImsi)
                .putLong(lastOffset + OLDER_MESSAGES_OFFSET, olderTrail)
                .putLong(lastOffset + NEWER_MESSAGES_OFFSET, newerTrail);
    }

    public List<Evidence> of(Catalog.Rule rule) {
        List<Evidence> found = new ArrayList<>();
        for (ByteBuffer in = log.duplicate().flip(); in.hasRemaining(); ) {
            int index = in.getInt();
            int flow = in.getInt();
            String imsi = Evidence.imsiDigits(in.getLong());
            List<Evidence.Rung> ladder = MessageHistory.rungs(in.getLong(), in.getLong());
            byte[] pdu = new byte[in.getInt()];
            in.get(pdu);
            if (index == rule.index()) {
                found.add(new Evidence(
                        HexFormat.of().formatHex(pdu),
                        flow < 0 ? "" : catalog.flows().get(flow),
                        imsi,
                        ladder));
            }
        }
        return found;
    }

    void clear() {
        log.clear();
    }
}
