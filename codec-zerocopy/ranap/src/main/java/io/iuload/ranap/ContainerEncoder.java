package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import org.agrona.DirectBuffer;

/**
 * Encodes a container of protocol IEs or extensions. By default the IEs must come in the standard's order, they get the
 * standard's criticalities, and the mandatory ones are required.
 */
public abstract class ContainerEncoder extends Encoder {
    private static final int FROM_TABLE = -1;
    private static final int MAX_IES = 65535;

    private final int minCount;
    private final int end;
    private int countAt;
    private int count;
    private int criticality;
    private boolean unchecked;

    /** The IE that is being written ends at this place. */
    private int ieEnd;

    ContainerEncoder(PerWriter writer, int base, int minCount, int endOffset) {
        super(writer, base);
        this.minCount = minCount;
        this.end = base + endOffset;
    }

    final void beginContainer() {
        outerRequiredPlace = writer.requiredPlace;
        if (minCount > 0) {
            writer.requiredPlace = end;
        }
        writer.align();
        countAt = writer.position();
        writer.put(0, 16);
        count = 0;
        criticality = FROM_TABLE;
        unchecked = false;
        ieEnd = base;
    }

    /** Lets the IEs that follow come in any order, twice or not at all, as a faulty sender would have them. */
    public final void uncheckedIes() {
        endIe();
        unchecked = true;
        writer.requiredPlace = count < minCount ? end : outerRequiredPlace;
    }

    /** Gives the next known value this criticality instead of the standard's. */
    public final void nextCriticality(Criticality value) {
        criticality = value.ordinal();
    }

    final void beginIe(int offset, int endOffset, int nextRequiredPlace, int id, int tableCriticality) {
        if (writer.requiredPlace <= ieEnd) {
            writer.closeBefore(ieEnd + 1);
        }
        if (unchecked) {
            endIe();
            writer.lastPlace = base;
        }
        ieEnd = base + endOffset;
        enter(offset, nextRequiredPlace);
        writeId(id);
        writeCriticality(tableCriticality);
    }

    /** Returns the place that is required after an IE, given the offset of the next mandatory IE. */
    final int requiredPlaceAfter(int mandatoryOffset) {
        return unchecked ? outerRequiredPlace : base + mandatoryOffset;
    }

    final void writeCriticality(int tableCriticality) {
        writer.put(criticality == FROM_TABLE ? tableCriticality : criticality, 2);
        criticality = FROM_TABLE;
    }

    /**
     * Writes a known IE from its encoding, so that a transparent container can be passed on bit for bit. It keeps its place
     * in the order and its criticality.
     */
    public final void encodedIe(int id, DirectBuffer source, int offset, int length) {
        if (!beginKnownIe(id)) {
            writer.rejectUntilWrap();
            throw new IllegalArgumentException("this container has no single-valued IE " + id);
        }
        writer.writeUnboundedString(source, offset, length, 8, "an encoded IE");
        writer.lastPlace = ieEnd;
    }

    abstract boolean beginKnownIe(int id);

    final void beginUnknownIe(int id) {
        endIe();
        if (writer.requiredPlace == end) {
            writer.requiredPlace = outerRequiredPlace;
        }
        writer.checkValue(id, 0, 65535, "ProtocolIE-ID");
        writeId(id);
    }

    final void writeUnknownValue(Criticality value, DirectBuffer source, int offset, int length) {
        writer.put(value.ordinal(), 2);
        writer.writeUnboundedString(source, offset, length, 8, "an unknown IE");
    }

    private void endIe() {
        writer.checkBefore(base, end);
        writer.closeBefore(ieEnd + 1);
        writer.lastPlace = ieEnd;
    }

    private void writeId(int id) {
        if (count == MAX_IES) {
            throw writer.fail(Reason.SIZE_OUT_OF_RANGE, "an IE container").bounds(count + 1L, minCount, MAX_IES);
        }
        int written = Math.max(count - minCount, 0);
        int change = written ^ (++count - minCount);
        writer.flipOctet(countAt + 8, change & 0xFF);
        if (change > 0xFF) {
            writer.flipOctet(countAt, change >>> 8);
        }
        writer.put(id, 16);
    }

    abstract JerLayout layout();

    /** Encodes one value of the IE, unless the id is an unknown one. */
    abstract boolean readKnown(int id, int valueIndex, JerValue value);

    @Override
    final void readJer(JerValue value) {
        JerLayout layout = layout();
        uncheckedIes();
        for (JerValue ie : value.items()) {
            ie.requireOnlyMembers(layout.members());
            int id = ie.member("id").asInt();
            for (int valueIndex = 0; valueIndex < layout.valueCount(); valueIndex++) {
                Criticality given = ie.member(layout.criticality(valueIndex)).asCriticality();
                JerValue contents = ie.member(layout.value(valueIndex));
                nextCriticality(given);
                if (!readKnown(id, valueIndex, contents)) {
                    if (valueIndex == 0) {
                        beginUnknownIe(id);
                    }
                    DirectBuffer octets = contents.asOctets();
                    writeUnknownValue(given, octets, 0, octets.capacity());
                }
            }
        }
    }
}
