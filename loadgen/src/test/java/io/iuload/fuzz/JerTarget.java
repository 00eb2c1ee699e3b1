package io.iuload.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.cli.Converters;
import io.iuload.ranap.CodecException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A line of JER. What encodes must decode to the value that was given. */
final class JerTarget implements Target {
    private final Converters pdu = Converters.all().get(0);

    @Override
    public boolean read(byte[] input) throws IOException {
        String given = new String(input, UTF_8);
        String hex;
        try {
            hex = pdu.encode().apply(given);
        } catch (IllegalArgumentException | CodecException e) {
            assertFalse(e instanceof NumberFormatException || e.getMessage() == null, e::toString);
            return false;
        }
        String decoded = pdu.decode().apply(hex);
        assertEquals(hex, pdu.encode().apply(decoded));
        assertEquals(comparable(JSON.std.anyFrom(given)), comparable(JSON.std.anyFrom(decoded)));
        return true;
    }

    /** Hex may come in either case. */
    private static Object comparable(Object value) {
        if (value instanceof Map<?, ?> members) {
            Map<Object, Object> same = new HashMap<>();
            members.forEach((name, member) -> same.put(name, comparable(member)));
            return same;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(JerTarget::comparable).toList();
        }
        return String.valueOf(value).toLowerCase(Locale.ROOT);
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return Inputs.texts(Inputs.pdus().stream().map(pdu.decode()).toArray(String[]::new));
    }
}
