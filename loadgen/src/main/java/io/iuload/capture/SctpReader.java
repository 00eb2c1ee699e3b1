package io.iuload.capture;

import java.util.zip.CRC32C;
import org.agrona.BitUtil;

/** Takes the messages out of SCTP packets (RFC 9260). It joins fragments and drops retransmissions. */
final class SctpReader {
    private static final int COMMON_HEADER = 12;
    private static final int CHUNK_HEADER = 4;
    private static final int DATA_HEADER = 16;
    private static final int DATA = 0;
    private static final int SACK = 3;
    private static final int INTERLEAVED_DATA = 64;
    private static final int BEGINNING = 2;
    private static final int ENDING = 1;
    private static final long MAX_RTO_NANOS = 60 * PacketFile.NANOS_PER_SECOND;

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final AdaptationLayers adaptationLayers;
    private final Reassembler fragments;
    private final DuplicateFilter recentChunks = new DuplicateFilter(1 << 19, MAX_RTO_NANOS);
    private final Slice payload = new Slice();
    private final CRC32C checksum = new CRC32C();

    SctpReader(PacketEndpoints endpoints, CaptureSummary summary, AdaptationLayers adaptationLayers) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.adaptationLayers = adaptationLayers;
        fragments = new Reassembler(summary, "SCTP");
    }

    /** Returns whether these octets are an SCTP packet that can hold data and has the right checksum. */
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
        endpoints.sourcePort = packet.u16(0);
        endpoints.destinationPort = packet.u16(2);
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
                readDataChunk(direction, packet.u8(at + 1), packet.i32(at + 4), packet.i32(at + 12));
            } else if (packet.u8(at) == INTERLEAVED_DATA) {
                summary.countUnreadable("SCTP I-DATA chunks");
            }
            at += BitUtil.align(length, 4);
        }
        if (!hasData) {
            summary.countOtherTraffic("SCTP without data");
        }
    }

    private void readDataChunk(long direction, int flags, int tsn, int protocol) {
        // The contents count too, since traffic generators and edited files use sequence numbers again.
        checksum.reset();
        checksum.update(payload.octets, payload.start, payload.length);
        long fingerprint = Slice.mix(direction + tsn, checksum.getValue());
        int slot = (int) direction + tsn;
        if (recentChunks.hasSeen(slot, fingerprint, endpoints.nanos)) {
            summary.retransmittedChunks++;
            return;
        }
        recentChunks.remember(slot, fingerprint, endpoints.nanos);
        boolean first = (flags & BEGINNING) != 0;
        boolean last = (flags & ENDING) != 0;
        if (!first || !last) {
            byte[] message = fragments.add(direction, tsn, tsn + 1, first, last, endpoints.nanos, payload);
            if (message == null) {
                return;
            }
            payload.wrap(message);
        }
        adaptationLayers.read(protocol, payload);
    }

    void finish() {
        fragments.expireBefore(Long.MAX_VALUE);
    }
}
