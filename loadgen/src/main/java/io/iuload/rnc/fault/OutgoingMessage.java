package io.iuload.rnc.fault;

import io.iuload.iu.Outbox;
import io.iuload.iu.RawMessage;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A message that the RNC is about to send, as an edit sees it. One instance is reused. A message that is too long for
 * {@link RawMessage} has no IEs that an edit can find, and goes out unchanged.
 */
final class OutgoingMessage {
    /** An item of a list is a container of one IE. Its count, ID and criticality come before the IE's length. */
    private static final int ITEM_HEADER_OCTETS = 5;

    private static final Criticality[] CRITICALITIES = Criticality.values();

    private final Outbox wire;
    private final UnsafeBuffer octets = new UnsafeBuffer(new byte[2 * Transport.MAX_PDU]);
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final RawMessage ies = new RawMessage();
    private final RawMessage draftIes = new RawMessage();
    private final UnsafeBuffer value = new UnsafeBuffer(0, 0);
    private int length;
    private int connection;
    private boolean dropped;

    OutgoingMessage(Outbox wire) {
        this.wire = wire;
    }

    void wrap(int newConnection, DirectBuffer pdu, int offset, int newLength) {
        connection = newConnection;
        dropped = false;
        copy(pdu, offset, newLength);
    }

    private void copy(DirectBuffer pdu, int offset, int newLength) {
        octets.putBytes(0, pdu, offset, newLength);
        length = newLength;
    }
    /** Puts the message into the outbox of the wire, and returns false instead if it has been dropped. */
    boolean loadUnlessDropped() {
        if (!dropped) {
            wire.load(octets, 0, length);
        }
        return !dropped;
    }
    /** Returns the connection, or {@link Table#NONE} if the message is connectionless. */
    int connection() {
        return connection;
    }
    /** The decoder is valid until the message is changed. */
    RanapPduDecoder decode() {
        decoder.wrap(octets, 0, length);
        return decoder;
    }

    boolean has(int ieId) {
        return indexOf(ieId) >= 0;
    }

    void drop() {
        dropped = true;
    }

    void remove(int ieId) {
        int index = indexOf(ieId);
        if (index >= 0) {
            ies.remove(index);
            encodeIes();
        }
    }
    /** Begins another message, to be used by {@link #sendDraft}, {@link #replaceWithDraft} or {@link #replaceFromDraft}. */
    RanapPduEncoder draft() {
        return wire.begin();
    }
    /** Sends the draft at once, and so ahead of this message. */
    void sendDraft() {
        wire.send(connection);
    }
    /** Sends these octets at once, and so ahead of this message. */
    void sendAhead(DirectBuffer pdu) {
        wire.load(pdu, 0, pdu.capacity());
        wire.send(connection);
    }

    void replaceWithDraft() {
        copy(wire.buffer(), 0, wire.length());
    }
    /** Gives an IE of this message the value that it has in the draft, which may be a message of any type. */
    void replaceFromDraft(int ieId) {
        int index = indexOf(ieId);
        if (index >= 0) {
            Criticality criticality = criticalityOf(index);
            ies.remove(index);
            insertFromDraft(index, ieId, criticality);
        }
    }
    /**
     * Copies an IE from the draft, with the criticality "ignore". It stands before the first of the following IEs that
     * is present, or else last.
     */
    void addFromDraft(int ieId, int[] followingIeIds) {
        if (!ies.wrap(octets, 0, length)) {
            return;
        }
        int index = ies.firstExtension();
        for (int following : followingIeIds) {
            int found = ies.find(following);
            index = found >= 0 ? Math.min(index, found) : index;
        }
        insertFromDraft(index, ieId, Criticality.IGNORE);
    }
    /** The criticality is in the two highest bits of the octet before the value's length. */
    private Criticality criticalityOf(int index) {
        int lengthOctets = ies.length(index) < 128 ? 1 : 2;
        return CRITICALITIES[(octets.getByte(ies.offset(index) - lengthOctets - 1) & 0xFF) >>> 6];
    }

    private void insertFromDraft(int index, int ieId, Criticality criticality) {
        if (draftIes.wrap(wire.buffer(), 0, wire.length())) {
            int source = draftIes.find(ieId);
            value.wrap(draftIes.buffer(), draftIes.offset(source), draftIes.length(source));
            ies.insert(index, false, ieId, criticality, value);
            encodeIes();
        }
    }
    /** Inverts one bit of an IE's encoded value. Bit 0 is the first on the wire. */
    void flipBit(int ieId, int bit) {
        int index = indexOf(ieId);
        if (index >= 0) {
            flipBitAt(ies.offset(index), bit);
        }
    }
    /** Inverts one bit of the encoded value of each item in a list. */
    void flipBitInEachItem(int listIeId, int bit) {
        int index = indexOf(listIeId);
        if (index < 0) {
            return;
        }
        int end = ies.offset(index) + ies.length(index);
        // The list's first octet is its count. The items that the RNC writes are short, so a length takes one octet.
        for (int item = ies.offset(index) + 1; item < end; ) {
            int itemValue = item + ITEM_HEADER_OCTETS + 1;
            flipBitAt(itemValue, bit);
            item = itemValue + (octets.getByte(itemValue - 1) & 0xFF);
        }
    }

    private void flipBitAt(int offset, int bit) {
        int at = offset + bit / Byte.SIZE;
        octets.putByte(at, (byte) (octets.getByte(at) ^ 0x80 >>> bit % Byte.SIZE));
    }

    private int indexOf(int ieId) {
        return ies.wrap(octets, 0, length) ? ies.find(ieId) : -1;
    }

    private void encodeIes() {
        if (ies.writeTo(wire)) {
            copy(wire.buffer(), 0, wire.length());
        }
    }
}
