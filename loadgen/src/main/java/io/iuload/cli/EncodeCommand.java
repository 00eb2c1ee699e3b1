package io.iuload.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.ranap.Encoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerEncoder;
import io.iuload.ranap.TargetRncToSourceRncTransparentContainerEncoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code iuload encode}. */
@Command(
        name = "encode",
        exitCodeList = {"0:everything was encoded", "2:bad arguments or input"},
        description = "Turn lines of JER into lines of hex, one for each RANAP PDU.",
        footer = "  iuload encode monday.jer > monday.hex")
final class EncodeCommand extends LineCommand {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: standard input.")
    private @Nullable Path file;

    @Override
    public Integer call() throws IOException {
        return convert(file, open(file));
    }

    private static final int MAX_OCTETS = 1 << 24;
    private static final JsonFactory LIMITED = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(100)
                    .maxTokenCount(1_000_000)
                    .maxNumberLength(1000)
                    .build())
            .build();

    @Override
    UnaryOperator<String> converter(Type type) {
        RanapPduEncoder pdu = new RanapPduEncoder();
        SourceRncToTargetRncTransparentContainerEncoder toTarget =
                new SourceRncToTargetRncTransparentContainerEncoder();
        TargetRncToSourceRncTransparentContainerEncoder toSource =
                new TargetRncToSourceRncTransparentContainerEncoder();
        byte[] octets = new byte[MAX_OCTETS];
        UnsafeBuffer buffer = new UnsafeBuffer(octets);
        return line -> {
            Encoder encoder = switch (type) {
                case PDU -> pdu.wrap(buffer, 0, MAX_OCTETS);
                case SOURCE_TO_TARGET -> toTarget.wrap(buffer, 0, MAX_OCTETS);
                case TARGET_TO_SOURCE -> toSource.wrap(buffer, 0, MAX_OCTETS);
            };
            encoder.fromJer(parse(line));
            return HexFormat.of().formatHex(octets, 0, encoder.finish());
        };
    }

    private static @Nullable Object parse(String line) {
        try (JsonParser parser = LIMITED.createParser(line)) {
            Object tree = JSON.std.anyFrom(parser);
            if (parser.nextToken() != null) {
                throw new IllegalArgumentException(
                        "column " + parser.currentTokenLocation().getColumnNr() + ": more follows the JSON value");
            }
            return tree;
        } catch (StreamConstraintsException e) {
            throw new IllegalArgumentException(
                    "JSON may be nested 100 deep, with 1,000,000 tokens on a line and 1,000 digits in a number", e);
        } catch (JsonProcessingException e) {
            String column =
                    e.getLocation() == null ? "" : "column " + e.getLocation().getColumnNr() + ": ";
            throw new IllegalArgumentException(
                    column + "not valid JSON: "
                            + e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at.*", ""),
                    e);
        } catch (IOException e) {
            throw new IllegalArgumentException("not valid JSON: " + e.getMessage(), e);
        }
    }
}
