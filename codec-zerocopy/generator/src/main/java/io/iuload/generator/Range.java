package io.iuload.generator;

import java.util.Optional;

/** Lays out a constrained whole number in aligned PER (X.691, 11.5). Widths are computed here, at build time. */
record Range(long min, long max) {
    private static final int OCTET = 255;
    private static final int TWO_OCTETS = 65535;

    /** Returns the range of a type that has a small fixed width and no alignment. It is empty for other types. */
    static Optional<Range> ofBitField(Type type) {
        Range range = null;
        if (type instanceof Type.Int number && !number.extensible()) {
            range = new Range(number.min(), number.max());
        } else if (type instanceof Type.Enumerated values && !values.extensible()) {
            range = new Range(0, values.rootCount() - 1L);
        }
        return Optional.ofNullable(range).filter(found -> found.max > found.min && found.max - found.min < OCTET);
    }

    int width() {
        long span = max - min;
        return span < OCTET ? bits(span) : span == OCTET ? 8 : 16;
    }

    String read(String name) {
        if (min == max) {
            return min + "L";
        }
        if (max - min > TWO_OCTETS) {
            return "reader.readWideNumber(%s, %s, %s, %s)".formatted(bits(octets() - 1L), octets(), this, name);
        }
        return "reader.read%sNumber(%s, %s, %s)".formatted(alignment(), width(), this, name);
    }

    String write(String value, String name) {
        if (max - min > TWO_OCTETS) {
            return "writer.writeWideNumber(%s, %s, %s, %s);".formatted(value, bits(octets() - 1L), this, name);
        }
        return "writer.write%sNumber(%s, %s, %s, %s);".formatted(alignment(), value, width(), this, name);
    }

    private String alignment() {
        return max - min < OCTET ? "" : "Aligned";
    }

    private int octets() {
        return (bits(max - min) + 7) / 8;
    }

    static int bits(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    /** Returns the bounds as two Java arguments. */
    @Override
    public String toString() {
        String suffix = (int) min == min && (int) max == max ? "" : "L";
        return min + suffix + ", " + max + suffix;
    }
}
