package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import io.iuload.profile.ProfileException;
import io.iuload.ranap.Decoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.TargetRncToSourceRncTransparentContainerDecoder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code iuload decode}. */
@Command(
        name = "decode",
        exitCodeList = {"0:everything was decoded", "2:bad arguments or input"},
        description = "Turn lines of hex, or captures, into lines of JER, one for each RANAP PDU.",
        footer = "  iuload decode monday.pcapng > monday.jer")
final class DecodeCommand extends LineCommand {
    @Parameters(
            paramLabel = "FILE",
            description = "Lines of hex, or captures. Several captures are read as one. Default: standard input.")
    private List<Path> files = List.of();

    @Override
    public Integer call() throws IOException {
        Type type = type();
        if (files.size() > 1) {
            InputFiles.requireCaptures(files);
            return decode(type, InputFiles.describe(files), reader -> reader.read(files));
        }
        Path file = files.isEmpty() ? null : files.get(0);
        try (BufferedInputStream in = open(file)) {
            if (!CaptureReader.recognises(in)) {
                return convert(file, in);
            }
            String name = isFile(file) ? String.valueOf(file) : InputFiles.STANDARD_INPUT;
            long size = file != null && isFile(file) && Files.isRegularFile(file) ? Files.size(file) : 0;
            return decode(type, name, reader -> reader.read(name, in, size));
        }
    }

    private static int decode(Type type, String name, CaptureDecoder.Source source) throws IOException {
        if (type != Type.PDU) {
            throw new ProfileException(
                    "--type", "a capture contains whole PDUs, so this option is only for lines of hex");
        }
        return new CaptureDecoder().decode(name, source);
    }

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
