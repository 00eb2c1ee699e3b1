package io.iuload.ranap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;

/** Shorthand for tests. */
final class Pdus {
    /** What libosmo-ranap builds for a voice RAB. */
    static final String VOICE = "0000005900000100364052000001003500487802cd80102fa7201a2c0000f44c080a028000514000272028"
            + "140067400000222814003c40000000503d02000227c03500010a00000100000000000000000000000000400fa00000400100";

    /** Each message that has optional parts, with all of them. */
    static final List<byte[]> MESSAGES = new BufferedReader(
                    new InputStreamReader(Pdus.class.getResourceAsStream("/messages.hex"), UTF_8))
            .lines()
            .map(HexFormat.of()::parseHex)
            .toList();

    private Pdus() {}

    static UnsafeBuffer buffer(String hex) {
        return new UnsafeBuffer(HexFormat.of().parseHex(hex));
    }

    static RanapPduDecoder decode(String hex) {
        return new RanapPduDecoder().wrap(buffer(hex), 0, hex.length() / 2);
    }

    static String encode(Consumer<RanapPduEncoder> calls) {
        byte[] octets = new byte[1 << 20];
        RanapPduEncoder encoder = new RanapPduEncoder().wrap(new UnsafeBuffer(octets), 0, octets.length);
        calls.accept(encoder);
        return HexFormat.of().formatHex(octets, 0, encoder.finish());
    }

    static Object json(String text) {
        try {
            return JSON.std.anyFrom(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
