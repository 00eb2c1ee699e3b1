package io.iuload.generator;

import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the flyweights for the schema files of one directory into another. */
public final class Generator {
    private Generator() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 2) {
            throw new IllegalArgumentException("usage: Generator SCHEMA_DIR OUTPUT_DIR");
        }
        write(classes(read(Path.of(args[0]))), Path.of(args[1]).resolve(Java.PACKAGE.replace('.', '/')));
    }

    static Schema read(Path directory) throws IOException {
        List<Line> lines = new ArrayList<>();
        for (Path file : list(directory)) {
            if (file.toString().endsWith(".schema")) {
                lines.addAll(Line.parse(file.getFileName().toString(), Files.readAllLines(file)));
            }
        }
        return SchemaParser.parse(lines);
    }

    private static List<TypeSpec> classes(Schema schema) {
        PduFlyweights pdu = new PduFlyweights(schema);
        List<TypeSpec> classes = new ArrayList<>(List.of(
                pdu.decoder(),
                pdu.encoder(),
                Constants.messageTypes(schema),
                Constants.procedureCodes(schema),
                Constants.numbers("IeId", "Holds the id of each protocol IE and extension.", schema.ieIds())));
        schema.declarations().forEach(type -> classes.addAll(classes(type)));
        return classes;
    }

    private static List<TypeSpec> classes(Type type) {
        if (type instanceof Type.Sequence sequence) {
            return new SequenceFlyweights(sequence).both();
        }
        if (type instanceof Type.Choice choice) {
            return new ChoiceFlyweights(choice).both();
        }
        if (type instanceof Type.SequenceOf list) {
            return new ListFlyweights(list).both();
        }
        if (type instanceof Type.Container container) {
            return new ContainerFlyweights(container).both();
        }
        if (type instanceof Type.Int number) {
            String doc = "Holds the named values of {@code " + number.name().standard() + "}.";
            return List.of(Constants.numbers(number.name().java(), doc, number.named()));
        }
        return List.of(Constants.enumerated((Type.Enumerated) type));
    }

    /** Leaves unchanged files alone, so that an unchanged schema compiles nothing. */
    private static void write(List<TypeSpec> classes, Path directory) throws IOException {
        Files.createDirectories(directory);
        Set<Path> stale = new HashSet<>(list(directory));
        for (TypeSpec type : classes) {
            String source = JavaFile.builder(Java.PACKAGE, type)
                    .addFileComment("Generated from the RANAP schema. Do not edit.")
                    .skipJavaLangImports(true)
                    .indent("    ")
                    .build()
                    .toString();
            Path file = directory.resolve(type.name() + ".java");
            if (!stale.remove(file) || !Files.readString(file).equals(source)) {
                Files.writeString(file, source);
            }
        }
        for (Path file : stale) {
            Files.delete(file);
        }
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }
}
