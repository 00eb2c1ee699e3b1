package io.iuload.ranap;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;

/** Converts the contents octets of an OBJECT IDENTIFIER. They hold the arcs in base 128, with the first two merged. */
final class ObjectIdentifiers {
    private static final BigInteger FORTY = BigInteger.valueOf(40);
    private static final Pattern DOTTED = Pattern.compile("(?!.*\\.0\\d)([01]\\.[1-3]?\\d|2\\.\\d+)(\\.\\d+)*+");
    private static final int MAX_OCTETS = 1024;
    private static final int MORE = 0x80;

    private ObjectIdentifiers() {}

    static boolean isValid(DirectBuffer buffer, int offset, int length) {
        boolean atArc = true;
        for (int i = 0; i < length; i++) {
            int octet = buffer.getByte(offset + i) & 0xFF;
            if (atArc && octet == MORE) {
                return false;
            }
            atArc = octet < MORE;
        }
        return atArc && length > 0 && length <= MAX_OCTETS;
    }

    static String format(StringView contents) {
        StringBuilder text = new StringBuilder();
        BigInteger arc = BigInteger.ZERO;
        for (int i = 0; i < contents.length(); i++) {
            int octet = contents.octet(i);
            arc = arc.shiftLeft(7).or(BigInteger.valueOf(octet & ~MORE));
            if (octet < MORE) {
                if (text.isEmpty()) {
                    BigInteger first = arc.divide(FORTY).min(BigInteger.TWO);
                    text.append(first);
                    arc = arc.subtract(first.multiply(FORTY));
                }
                text.append('.').append(arc);
                arc = BigInteger.ZERO;
            }
        }
        return text.toString();
    }

    static Optional<byte[]> parse(String text) {
        // An octet takes up to four characters.
        if (text.length() > 4 * MAX_OCTETS || !DOTTED.matcher(text).matches()) {
            return Optional.empty();
        }
        String[] arcs = text.split("\\.", -1);
        ByteArrayOutputStream contents = new ByteArrayOutputStream();
        for (int i = 1; i < arcs.length; i++) {
            BigInteger arc = new BigInteger(arcs[i]);
            if (i == 1) {
                arc = arc.add(new BigInteger(arcs[0]).multiply(FORTY));
            }
            for (int group = Math.max(arc.bitLength() - 1, 0) / 7; group >= 0; group--) {
                contents.write((arc.shiftRight(7 * group).intValue() & 0x7F) | (group > 0 ? MORE : 0));
            }
        }
        return Optional.of(contents.toByteArray()).filter(octets -> octets.length <= MAX_OCTETS);
    }
}
