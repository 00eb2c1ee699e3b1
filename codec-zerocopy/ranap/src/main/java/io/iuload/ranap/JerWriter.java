package io.iuload.ranap;

import java.util.HexFormat;

/** Builds JER text. RANAP has no character strings, so nothing here ever needs escaping. */
final class JerWriter {
    /** X.697 has no form for an unknown addition, so it is named by this prefix and its number. */
    static final String ADDITION = "_ext_";

    private final StringBuilder text = new StringBuilder();

    JerWriter beginObject() {
        return token("{");
    }

    void endObject() {
        text.append('}');
    }

    void beginArray() {
        token("[");
    }

    void endArray() {
        text.append(']');
    }

    JerWriter name(String name) {
        return token('"' + name + "\":");
    }

    JerWriter text(Object value) {
        return token('"' + value.toString() + '"');
    }

    void number(long value) {
        token(Long.toString(value));
    }

    void bool(boolean value) {
        token(Boolean.toString(value));
    }

    void nothing() {
        token("null");
    }

    void enumerator(Enum<?> value, int index, int rootCount, int knownCount) {
        text(index < knownCount ? value : ADDITION + (index - rootCount));
    }

    void fixedBits(long value, int width) {
        text(HexFormat.of().toHexDigits(value << -width).substring(0, 2 * Per.octets(width)));
    }

    void octets(StringView value) {
        text(value);
    }

    void bits(StringView value) {
        beginObject().name("value").text(value).name("length").number(value.bitLength());
        endObject();
    }

    void objectIdentifier(StringView contents) {
        text(ObjectIdentifiers.format(contents));
    }

    private JerWriter token(String token) {
        if (!text.isEmpty() && "{[:".indexOf(text.charAt(text.length() - 1)) < 0) {
            text.append(',');
        }
        text.append(token);
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
