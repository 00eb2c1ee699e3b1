package io.iuload.profile;

/** How long a network's point codes are, and how they are written. It also decides the layout of an SCCP address. */
public enum PointCodeFormat {
    ITU(3, 8, 3),
    ANSI(8, 8, 8),
    CHINA(8, 8, 8);

    private final int firstBits;
    private final int middleBits;
    private final int lastBits;

    PointCodeFormat(int firstBits, int middleBits, int lastBits) {
        this.firstBits = firstBits;
        this.middleBits = middleBits;
        this.lastBits = lastBits;
    }

    public int highest() {
        return (1 << (firstBits + middleBits + lastBits)) - 1;
    }

    /** Returns how many octets a point code takes in SCCP. */
    public int octets() {
        return this == ITU ? 2 : 3;
    }

    /** Writes the number, and for 24 bits also the three parts, as people know those only in that form. */
    public String describe(int pointCode) {
        return this == ITU
                ? Integer.toString(pointCode)
                : pointCode + " (" + (pointCode >>> 16) + "-" + (pointCode >>> 8 & 0xFF) + "-" + (pointCode & 0xFF)
                        + ")";
    }

    /** Takes a number, or three parts with dashes or dots between them. */
    int parse(YamlNode node) {
        try {
            return read(node);
        } catch (ProfileException e) {
            if (this == ITU && ANSI.accepts(node)) {
                throw node.error(
                        Suggestions.quoted(node.text())
                                + " does not fit ITU's 14 bits (3-8-3); for 24 bits, set point-code-format under network to ansi or china");
            }
            throw e;
        }
    }

    private boolean accepts(YamlNode node) {
        try {
            return read(node) >= 0;
        } catch (ProfileException e) {
            return false;
        }
    }

    private int read(YamlNode node) {
        String[] parts = node.text().split("[-.]", -1);
        if (parts.length != 3) {
            return node.integer(0, highest());
        }
        return part(node, parts[0], firstBits) << (middleBits + lastBits)
                | part(node, parts[1], middleBits) << lastBits
                | part(node, parts[2], lastBits);
    }

    private static int part(YamlNode node, String text, int bits) {
        return node.derive(text).integer(0, (1 << bits) - 1);
    }
}
