package io.iuload.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.cli.Converters;
import io.iuload.ranap.CodecException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;

/** Octets, as a PDU and as each transparent container. What decodes must encode to something of the same value. */
final class PerTarget implements Target {
    private final List<Converters> types = Converters.all();

    @Override
    public boolean read(byte[] input) {
        String hex = HexFormat.of().formatHex(input);
        boolean accepted = false;
        for (Converters type : types) {
            String value;
            try {
                value = type.decode().apply(hex);
            } catch (CodecException e) {
                assertTrue(e.bitOffset() >= 0 && e.bitOffset() <= 8L * input.length, e::getMessage);
                continue;
            }
            assertEquals(value, type.decode().apply(type.encode().apply(value)));
            accepted = true;
        }
        return accepted;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        return Inputs.pdus().stream().map(Inputs::hex).toList();
    }
}
