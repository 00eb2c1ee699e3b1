package io.iuload.cli;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What {@code encode} and {@code decode} do to a line, for tests in other packages. */
public record Converters(UnaryOperator<String> encode, UnaryOperator<String> decode) {
    /** For whole PDUs first, and then for the transparent containers. */
    public static List<Converters> all() {
        return Stream.of(LineCommand.Type.values())
                .map(type -> new Converters(new EncodeCommand().converter(type), new DecodeCommand().converter(type)))
                .toList();
    }
}
