package io.iuload.cli;

import io.iuload.ranap.Decoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.TargetRncToSourceRncTransparentContainerDecoder;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import picocli.CommandLine.Command;

/** {@code iuload decode}. */
@Command(name = "decode", description = "Turn lines of hex into lines of JER, one for each RANAP PDU.")
final class DecodeCommand extends LineCommand {
    @Override
    UnaryOperator<String> converter(Type type) {
        RanapPduDecoder pdu = new RanapPduDecoder();
        SourceRncToTargetRncTransparentContainerDecoder toTarget =
                new SourceRncToTargetRncTransparentContainerDecoder();
        TargetRncToSourceRncTransparentContainerDecoder toSource =
                new TargetRncToSourceRncTransparentContainerDecoder();
        return line -> {
            DirectBuffer octets = parse(line);
            Decoder decoded = switch (type) {
                case PDU -> pdu.wrap(octets, 0, octets.capacity());
                case SOURCE_TO_TARGET -> toTarget.wrap(octets, 0, octets.capacity());
                case TARGET_TO_SOURCE -> toSource.wrap(octets, 0, octets.capacity());
            };
            return decoded.toString();
        };
    }

    /** Takes hex as other tools print it: in either case, with or without 0x, spaces, colons and commas. */
    private static DirectBuffer parse(String line) {
        StringBuilder digits = new StringBuilder(line.length());
        for (int i = 0; i < line.length(); i++) {
            char next = line.charAt(i);
            if (digits.length() % 2 == 0 && line.regionMatches(true, i, "0x", 0, 2)) {
                i++;
            } else if (HexFormat.isHexDigit(next)) {
                digits.append(next);
            } else if (!Character.isWhitespace(next) && next != ':' && next != ',') {
                String shown = next > ' ' && next < 0x7F ? "'" + next + "'" : String.format("U+%04X", (int) next);
                throw new IllegalArgumentException("column " + (i + 1) + ": " + shown + " is not a hex digit");
            }
        }
        if (digits.length() % 2 != 0) {
            throw new IllegalArgumentException("an odd number of hex digits: " + digits.length());
        }
        return new UnsafeBuffer(HexFormat.of().parseHex(digits));
    }
}
