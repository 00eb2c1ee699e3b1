package io.iuload.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.csv.Encodings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.api.lowlevel.Serialize;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Converts between YAML text and {@link YamlNode}. */
final class Yaml {
    private static final int MAX_BYTES = 64 << 20;
    private static final int MAX_LINE_CHARS = 1_000_000;

    private Yaml() {}

    static YamlNode parse(String file, InputStream source) throws IOException {
        String text = text(file, source);
        // The scanner holds a whole line, and copies it each time that it fills its buffer.
        for (int start = 0, at = 0; at < text.length(); at++) {
            if (text.charAt(at) == '\n' || text.charAt(at) == '\r') {
                start = at + 1;
            } else if (at - start == MAX_LINE_CHARS) {
                throw new ProfileException(
                        file + ":" + place(text, start), "a line may have 1,000,000 characters at most");
            }
        }
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(MAX_BYTES)
                .setBufferSize(Math.min(text.length() + 2, 1 << 16))
                .build();
        YamlTree tree = new YamlTree(file, new Parse(settings).parseString(text).iterator());
        try {
            return tree.document();
        } catch (MarkedYamlEngineException e) {
            String context = e.getContext() == null || e.getContext().isEmpty() ? "" : e.getContext() + ", ";
            int space = text.indexOf('\u00A0');
            throw new ProfileException(
                    tree.place(e.getProblemMark()),
                    "not valid YAML: " + context + e.getProblem()
                            + (space < 0 ? "" : "; there is a no-break space at " + place(text, space)));
        } catch (ReaderException e) {
            throw new ProfileException(
                    file + ":" + place(text, text.indexOf(e.getCodePoint())),
                    String.format("not valid YAML: the character U+%04X is not allowed", e.getCodePoint()));
        } catch (YamlEngineException e) {
            throw new ProfileException(file, "not valid YAML: " + e.getMessage());
        }
    }

    /** YAML knows no code pages, so none is guessed. */
    private static String text(String file, InputStream source) throws IOException {
        byte[] bytes = source.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ProfileException(file, "a profile may have " + (MAX_BYTES >> 20) + " MB at most");
        }
        Charset charset = Objects.requireNonNullElse(Encodings.detectWideCharset(bytes), UTF_8);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean broken =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        String sound = text.flip().toString().replace("\uFEFF", "");
        if (broken) {
            throw new ProfileException(
                    file + ":" + place(sound, sound.length()), "not " + charset + " text; save it as UTF-8");
        }
        return sound;
    }

    /** Returns the line and column of a character. */
    private static String place(String text, int at) {
        return (1 + text.chars().limit(at).filter(c -> c == '\n').count()) + ":"
                + (at - text.lastIndexOf('\n', at - 1));
    }

    static String format(YamlNode root) {
        DumpSettings settings = DumpSettings.builder()
                .setSchema(new FailsafeSchema())
                .setWidth(120)
                .build();
        return new Present(settings)
                .emitToString(new Serialize(settings).serializeOne(export(root)).iterator());
    }

    private static org.snakeyaml.engine.v2.nodes.Node export(YamlNode node) {
        if (node.isMap()) {
            List<NodeTuple> tuples = node.entries().values().stream()
                    .map(entry -> new NodeTuple(export(entry.key()), export(entry.value())))
                    .toList();
            return new MappingNode(Tag.MAP, tuples, FlowStyle.BLOCK);
        }
        if (node.isList()) {
            return new SequenceNode(
                    Tag.SEQ, node.items().stream().map(Yaml::export).toList(), FlowStyle.BLOCK);
        }
        return new ScalarNode(
                node.isEmpty() ? Tag.NULL : Tag.STR,
                node.text(),
                node.isQuoted() ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN);
    }

    static YamlNode parse(String name, String yaml) {
        try {
            return parse(name, new ByteArrayInputStream(yaml.getBytes(UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
