package io.iuload.capture;

import java.util.zip.CRC32C;
import org.agrona.BitUtil;

/** Takes the messages out of SCTP packets (RFC 9260): each once, and whole. */
final class SctpPackets {
    private static final int COMMON_HEADER = 12;
    private static final int CHUNK_HEADER = 4;
    private static final int DATA_HEADER = 16;
    private static final int DATA = 0;
    private static final int SACK = 3;
    private static final int INTERLEAVED_DATA = 64;
    private static final int BEGINNING = 2;
    private static final int ENDING = 1;
    private static final long LONGEST_RTO = 60 * PacketFile.SECOND;

    private final Hop hop;
    private final Findings findings;
    private final Adaptations adaptations;
    private final Fragments fragments;
    private final Sightings chunks = new Sightings(1 << 19, LONGEST_RTO);
    private final Slice payload = new Slice();
    private final CRC32C checksum = new CRC32C();

    SctpPackets(Hop hop, Findings findings, Adaptations adaptations) {
        this.hop = hop;
        this.findings = findings;
        this.adaptations = adaptations;
        fragments = new Fragments(findings, "SCTP");
    }

    /** Whether these octets are an SCTP packet that can hold data, with the right checksum. */
    boolean startsWithData(Slice packet) {
        if (packet.length < COMMON_HEADER + DATA_HEADER
                || (packet.u8(COMMON_HEADER) != DATA && packet.u8(COMMON_HEADER) != SACK)) {
            return false;
        }
        checksum.reset();
        checksum.update(packet.octets, packet.start, 8);
        checksum.update(new byte[Integer.BYTES]);
        checksum.update(packet.octets, packet.start + COMMON_HEADER, packet.length - COMMON_HEADER);
        return Integer.reverseBytes((int) checksum.getValue()) == packet.i32(8);
    }

    void read(Slice packet) {
        hop.sourcePort = packet.u16(0);
        hop.destinationPort = packet.u16(2);
        // Without the addresses, because a multihomed association retransmits on another path.
        long direction = packet.hash(0, 8);
        boolean hasData = false;
        for (int at = COMMON_HEADER; at + CHUNK_HEADER <= packet.length; ) {
            int length = packet.u16(at + 2);
            if (length < CHUNK_HEADER) {
                throw new Slice.Overrun();
            }
            if (packet.u8(at) == DATA) {
                hasData = true;
                payload.part(packet, at + DATA_HEADER, length - DATA_HEADER);
                data(direction, packet.u8(at + 1), packet.i32(at + 4), packet.i32(at + 12));
            } else if (packet.u8(at) == INTERLEAVED_DATA) {
                findings.lose("SCTP I-DATA chunks");
            }
            at += BitUtil.align(length, 4);
        }
        if (!hasData) {
            findings.other("SCTP without data");
        }
    }

    private void data(long direction, int flags, int tsn, int protocol) {
        // The contents count too, since traffic generators and edited files use sequence numbers again.
        checksum.reset();
        checksum.update(payload.octets, payload.start, payload.length);
        long fingerprint = Slice.mix(direction + tsn, checksum.getValue());
        int slot = (int) direction + tsn;
        if (chunks.has(slot, fingerprint, hop.nanos)) {
            findings.repeated++;
            return;
        }
        chunks.put(slot, fingerprint, hop.nanos);
        boolean first = (flags & BEGINNING) != 0;
        boolean last = (flags & ENDING) != 0;
        if (!first || !last) {
            byte[] message = fragments.add(direction, tsn, tsn + 1, first, last, hop.nanos, payload);
            if (message == null) {
                return;
            }
            payload.wrap(message);
        }
        adaptations.read(protocol, payload);
    }

    void finish() {
        fragments.expire(Long.MAX_VALUE);
    }
}
