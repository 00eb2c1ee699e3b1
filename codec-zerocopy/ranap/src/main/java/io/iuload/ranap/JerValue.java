package io.iuload.ranap;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Wraps a node of a JER tree, and keeps its path for error messages. */
final class JerValue {
    private static final Pattern ADDITION = Pattern.compile(JerWriter.ADDITION + "(0|[1-9]\\d{0,7})");

    private final @Nullable Object node;
    private final String path;

    JerValue(@Nullable Object node) {
        this(node, "");
    }

    private JerValue(@Nullable Object node, String path) {
        this.node = node;
        this.path = path;
    }

    boolean has(String name) {
        return asMap().containsKey(name);
    }

    JerValue member(String name) {
        if (!has(name)) {
            throw fail("\"" + name + "\" is missing");
        }
        return new JerValue(asMap().get(name), path.isEmpty() ? name : path + "." + name);
    }

    void requireOnlyMembers(List<String> names) {
        requireOnlyMembers(names, false);
    }

    /** Refuses all other members, and returns the names of the unknown additions in their order. */
    List<String> requireOnlyMembers(List<String> names, boolean extensible) {
        List<String> additions = new ArrayList<>();
        for (Object key : asMap().keySet()) {
            String name = String.valueOf(key);
            if (extensible && ADDITION.matcher(name).matches()) {
                additions.add(name);
            } else if (!names.contains(name)) {
                throw fail("unknown member \"" + name + "\"; the members are " + String.join(", ", names));
            }
        }
        additions.sort(Comparator.comparingInt(JerValue::additionNumber));
        return additions;
    }

    static int additionNumber(String name) {
        return Integer.parseInt(name.substring(JerWriter.ADDITION.length()));
    }

    String alternative(List<String> names, boolean extensible) {
        requireOnlyMembers(names, extensible);
        if (asMap().size() != 1) {
            throw fail("expected exactly one of " + String.join(", ", names));
        }
        return String.valueOf(asMap().keySet().iterator().next());
    }

    List<JerValue> items() {
        if (!(node instanceof List<?> list)) {
            throw fail("expected an array");
        }
        List<JerValue> items = new ArrayList<>(list.size());
        for (Object item : list) {
            items.add(new JerValue(item, path + "[" + items.size() + "]"));
        }
        return items;
    }

    long asLong() {
        if (node instanceof Integer || node instanceof Long || node instanceof Short || node instanceof Byte) {
            return ((Number) node).longValue();
        }
        if (node instanceof BigInteger big) {
            if (big.bitLength() >= Long.SIZE) {
                throw fail(big + " is out of range");
            }
            return big.longValue();
        }
        throw fail("expected a whole number");
    }

    int asInt() {
        long value = asLong();
        if (value != (int) value) {
            throw fail(value + " is out of range");
        }
        return (int) value;
    }

    boolean asBoolean() {
        if (node instanceof Boolean value) {
            return value;
        }
        throw fail("expected true or false");
    }

    void requireNull() {
        if (node != null) {
            throw fail("expected null");
        }
    }

    Criticality asCriticality() {
        int count = Criticality.values().length;
        return Criticality.of(asIndex(Criticality.values(), count, count));
    }

    /** An extensible enumeration has one constant more than {@code knownCount}. */
    int asIndex(Enum<?>[] constants, int rootCount, int knownCount) {
        List<String> names =
                Arrays.stream(constants, 0, knownCount).map(Enum::toString).toList();
        if (node instanceof String name) {
            if (names.contains(name)) {
                return names.indexOf(name);
            }
            boolean addition =
                    constants.length > knownCount && ADDITION.matcher(name).matches();
            if (addition && rootCount + additionNumber(name) >= knownCount) {
                return rootCount + additionNumber(name);
            }
        }
        throw fail("expected one of " + String.join(", ", names));
    }

    DirectBuffer asOctets() {
        if (node instanceof String hex && hex.length() % 2 == 0 && hex.chars().allMatch(HexFormat::isHexDigit)) {
            return new UnsafeBuffer(HexFormat.of().parseHex(hex));
        }
        throw fail("expected a string of hex digits, two for each octet");
    }

    int octetCount() {
        return asOctets().capacity();
    }

    /** Parses hex that holds exactly that many bits, left-aligned. */
    DirectBuffer asBits(int bits) {
        DirectBuffer octets = asOctets();
        if (bits < 0 || octets.capacity() != Per.octets(bits)) {
            throw fail("expected " + bits + " bits, but the hex holds " + 8L * octets.capacity());
        }
        if ((bits & 7) != 0 && (octets.getByte(bits >>> 3) & (0xFF >>> (bits & 7))) != 0) {
            throw fail("expected " + bits + " bits, left-aligned, but later bits are set");
        }
        return octets;
    }

    long asFixedBits(int width) {
        DirectBuffer octets = asBits(width);
        long value = 0;
        for (int i = 0; i < octets.capacity(); i++) {
            value = value << 8 | (octets.getByte(i) & 0xFF);
        }
        return value >>> (-width & 7);
    }

    /** Returns the length of a BIT STRING whose size varies. */
    int bitLength() {
        requireOnlyMembers(List.of("value", "length"));
        return member("length").asInt();
    }

    DirectBuffer asVariableBits() {
        int bits = bitLength();
        return member("value").asBits(bits);
    }

    DirectBuffer asObjectIdentifier() {
        Optional<byte[]> contents = node instanceof String text ? ObjectIdentifiers.parse(text) : Optional.empty();
        return new UnsafeBuffer(contents.orElseThrow(() -> fail("expected an object identifier such as \"1.3.6\"")));
    }

    private Map<?, ?> asMap() {
        if (node instanceof Map<?, ?> map) {
            return map;
        }
        throw fail("expected an object");
    }

    private IllegalArgumentException fail(String cause) {
        return new IllegalArgumentException(path.isEmpty() ? cause : path + ": " + cause);
    }
}
