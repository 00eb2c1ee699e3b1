package io.iuload.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Present;
import org.snakeyaml.engine.v2.api.lowlevel.Serialize;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Between YAML text and {@link Node}. */
final class Yaml {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_BYTES = 1 << 26;

    /** Aliases can make a few lines stand for a tree of any size. */
    private static final int MAX_NODES = 2_000_000;

    private final String file;
    private int nodes;

    private Yaml(String file) {
        this.file = file;
    }

    static Node parse(String file, InputStream source) throws IOException {
        byte[] bytes = source.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ProfileException(file, "too large for a profile");
        }
        InputStream in = new ByteArrayInputStream(bytes);
        Yaml yaml = new Yaml(file);
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new FailsafeSchema())
                .setCodePointLimit(MAX_BYTES)
                .build();
        try {
            return new Compose(settings)
                    .composeReader(new YamlUnicodeReader(in))
                    .map(root -> yaml.convert(root, 0))
                    .orElseThrow(() -> new ProfileException(file + ":1:1", "the profile is empty"));
        } catch (MarkedYamlEngineException e) {
            String context = e.getContext() == null || e.getContext().isEmpty() ? "" : e.getContext() + ", ";
            throw new ProfileException(
                    yaml.place(e.getProblemMark()),
                    "not valid YAML: " + context + e.getProblem()
                            + find(bytes, '\u00A0')
                                    .map(place -> "; there is a no-break space at " + place)
                                    .orElse(""));
        } catch (YamlEngineException e) {
            boolean encoding = e.getCause() instanceof CharacterCodingException;
            String cause = e.getCause() instanceof IOException io ? io.getMessage() : e.getMessage();
            throw new ProfileException(
                    file
                            + find(bytes, '\uFFFD')
                                    .filter(place -> encoding)
                                    .map(place -> ":" + place)
                                    .orElse(""),
                    encoding ? "not UTF-8 text; save it as UTF-8" : "not valid YAML: " + cause);
        } catch (StackOverflowError e) {
            throw new ProfileException(file, "nested too deeply");
        }
    }

    /** The line and column of a character, where bytes that are not UTF-8 read as the replacement character. */
    private static Optional<String> find(byte[] bytes, char wanted) {
        String text = new String(bytes, UTF_8);
        int at = text.indexOf(wanted);
        if (at < 0) {
            return Optional.empty();
        }
        return Optional.of(
                (1 + text.substring(0, at).chars().filter(c -> c == '\n').count()) + ":"
                        + (at - text.lastIndexOf('\n', at)));
    }

    private Node convert(org.snakeyaml.engine.v2.nodes.Node node, int depth) {
        String place = place(node.getStartMark());
        if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
            throw new ProfileException(place, "nested too deeply, or an alias refers to itself");
        }
        if (node instanceof ScalarNode scalar) {
            return scalar.isPlain() ? Node.scalar(place, scalar.getValue()) : Node.quoted(place, scalar.getValue());
        }
        if (node instanceof SequenceNode list) {
            return Node.list(
                    place,
                    list.getValue().stream()
                            .map(item -> convert(item, depth + 1))
                            .toList());
        }
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        for (NodeTuple tuple : ((MappingNode) node).getValue()) {
            Node key = convert(tuple.getKeyNode(), depth + 1);
            if (entries.put(key.text(), new Node.Entry(key, convert(tuple.getValueNode(), depth + 1))) != null) {
                throw key.error("\"" + key.text() + "\" is given twice");
            }
        }
        return Node.map(place, entries);
    }

    private String place(Optional<Mark> mark) {
        return file
                + mark.map(at -> ":" + (at.getLine() + 1) + ":" + (at.getColumn() + 1))
                        .orElse("");
    }

    static String format(Node root) {
        DumpSettings settings = DumpSettings.builder()
                .setSchema(new FailsafeSchema())
                .setWidth(120)
                .build();
        return new Present(settings)
                .emitToString(new Serialize(settings).serializeOne(export(root)).iterator());
    }

    private static org.snakeyaml.engine.v2.nodes.Node export(Node node) {
        if (node.isMap()) {
            List<NodeTuple> tuples = node.entries().values().stream()
                    .filter(entry -> !entry.value().isEmpty() || node.entries().size() == 1)
                    .map(entry -> new NodeTuple(export(entry.key()), export(entry.value())))
                    .toList();
            return new MappingNode(Tag.MAP, tuples, FlowStyle.BLOCK);
        }
        if (node.isList()) {
            return new SequenceNode(
                    Tag.SEQ, node.items().stream().map(Yaml::export).toList(), FlowStyle.BLOCK);
        }
        if (node.isEmpty()) {
            return new MappingNode(Tag.MAP, List.of(), FlowStyle.FLOW);
        }
        return new ScalarNode(Tag.STR, node.text(), node.isQuoted() ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN);
    }

    static Node parse(String name, String yaml) {
        try {
            return parse(name, new ByteArrayInputStream(yaml.getBytes(StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
