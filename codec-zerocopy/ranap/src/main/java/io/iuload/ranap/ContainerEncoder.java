package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import org.agrona.DirectBuffer;

/**
 * A container of protocol IEs or extensions. IEs go in the standard's order and with its criticalities, and the
 * mandatory ones are required, unless the caller says otherwise.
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

    /** The last place of the IE being written. */
    private int ieEnd;

    ContainerEncoder(PerWriter writer, int base, int minCount, int endOffset) {
        super(writer, base);
        this.minCount = minCount;
        this.end = base + endOffset;
    }

    final void beginContainer() {
        outerDue = writer.due;
        if (minCount > 0) {
            writer.due = end;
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
        writer.due = count < minCount ? end : outerDue;
    }

    /** Gives the next known value this criticality instead of the standard's. */
    public final void nextCriticality(Criticality value) {
        criticality = value.ordinal();
    }

    final void beginIe(int offset, int endOffset, int nextDue, int id, int tableCriticality) {
        if (writer.due <= ieEnd) {
            writer.closeBefore(ieEnd + 1);
        }
        if (unchecked) {
            endIe();
            writer.last = base;
        }
        ieEnd = base + endOffset;
        enter(offset, nextDue);
        writeId(id);
        writeCriticality(tableCriticality);
    }

    /** What is due after an IE, given the next mandatory one. */
    final int dueAfter(int mandatoryOffset) {
        return unchecked ? outerDue : base + mandatoryOffset;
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
            writer.suspend();
            throw new IllegalArgumentException("this container has no single-valued IE " + id);
        }
        writer.writeUnboundedString(source, offset, length, 8, "an encoded IE");
        writer.last = ieEnd;
    }

    abstract boolean beginKnownIe(int id);

    final void beginUnknownIe(int id) {
        endIe();
        if (writer.due == end) {
            writer.due = outerDue;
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
        writer.last = ieEnd;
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
    abstract boolean readKnown(int id, int half, JerValue value);

    @Override
    final void readJer(JerValue value) {
        JerLayout layout = layout();
        uncheckedIes();
        for (JerValue ie : value.items()) {
            ie.allow(layout.members());
            int id = ie.member("id").asInt();
            for (int half = 0; half < layout.valueCount(); half++) {
                Criticality given = ie.member(layout.criticality(half)).asCriticality();
                JerValue contents = ie.member(layout.value(half));
                nextCriticality(given);
                if (!readKnown(id, half, contents)) {
                    if (half == 0) {
                        beginUnknownIe(id);
                    }
                    DirectBuffer octets = contents.asOctets();
                    writeUnknownValue(given, octets, 0, octets.capacity());
                }
            }
        }
    }
}
