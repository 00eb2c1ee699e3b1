package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.CodecException.Reason;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Holds an encoding that is made once, and then copied and patched for each use. See {@link Encoder#patchNext()}. It is
 * not thread-safe.
 */
public final class Template {
    private final byte[] octets;

    Template(byte[] octets, List<Field> fields) {
        this.octets = octets;
        for (Field field : fields) {
            field.finish();
        }
    }

    public int length() {
        return octets.length;
    }

    /** Copies the encoding and returns its length. */
    public int copyTo(MutableDirectBuffer target, int offset) {
        byte[] array = target.byteArray();
        if (array == null || offset < 0 || offset > target.capacity() - octets.length) {
            target.putBytes(offset, octets);
        } else {
            System.arraycopy(
                    octets,
                    0,
                    array,
                    (int) (target.addressOffset() - Octets.ARRAY_BASE_OFFSET) + offset,
                    octets.length);
        }
        return octets.length;
    }

    /** Patches one fixed-width field. The {@code offset} of its methods is where the copy of the template starts. */
    public static final class Field {
        private final CodecException error = new CodecException();
        private String name = "";
        private int position;
        private int width;
        private long min;
        private long max;
        private boolean split;
        private boolean finished;
        /**
         * This is the length in octets of a string of whole octets. It is -1 for other fields, and until the template
         * is finished.
         */
        private int wholeOctets = -1;

        Field() {}

        void place(int position, int width, long min, long max, String name) {
            this.position = position;
            this.width = width;
            this.min = min;
            this.max = max;
            this.name = name;
        }

        void onOctetInserted(int at) {
            if (at <= position) {
                position += 8;
            } else if (at < position + width) {
                split = true;
            }
        }

        void finish() {
            if (name.isEmpty()) {
                throw new IllegalStateException("patchNext() was not followed by a field");
            }
            if (split) {
                throw new IllegalStateException(name + " spans two fragments, so a template cannot patch it");
            }
            finished = true;
            wholeOctets = ((position | width) & 7) == 0 && min == 0 ? width >>> 3 : -1;
        }

        /** Sets a number, the index of an enumeration, or a string of up to 64 bits, most significant first. */
        public void put(MutableDirectBuffer copy, int offset, long value) {
            if (wholeOctets == Integer.BYTES && value >= 0 && value <= max) {
                copy.putInt(offset + (position >>> 3), (int) value, BIG_ENDIAN);
            } else {
                putBits(copy, offset, value);
            }
        }

        private void putBits(MutableDirectBuffer copy, int offset, long value) {
            requireFinished();
            int index = offset + (position >>> 3);
            if (width == Long.SIZE) {
                copy.putLong(index, value, BIG_ENDIAN);
                return;
            }
            if (width > Long.SIZE) {
                throw error.set(Reason.SIZE_OUT_OF_RANGE, name, -1).bounds(Long.SIZE, width, width);
            }
            if (value < min || value > max) {
                throw error.set(Reason.VALUE_OUT_OF_RANGE, name, -1).bounds(value, min, max);
            }

            int pad = -(position + width) & 7;
            long bits = (value - min) << pad;
            long mask = ((1L << width) - 1) << pad;
            for (int i = offset + ((position + width - 1) >>> 3); mask != 0; i--, bits >>>= 8, mask >>>= 8) {
                copy.putByte(i, (byte) ((copy.getByte(i) & ~mask) | bits));
            }
        }

        /** Sets a string of whole octets to another of the same length. */
        public void put(MutableDirectBuffer copy, int offset, DirectBuffer source, int sourceOffset, int length) {
            if (length != wholeOctets || length < 0) {
                requireFinished();
                throw wholeOctets < 0
                        ? new IllegalStateException(name + " is not a string of whole octets")
                        : error.set(Reason.SIZE_OUT_OF_RANGE, name, -1).bounds(length, wholeOctets, wholeOctets);
            }
            Octets.copy(source, sourceOffset, copy, offset + (position >>> 3), length);
        }

        private void requireFinished() {
            if (!finished) {
                throw new IllegalStateException("call finishTemplate() before patching");
            }
        }
    }
}
