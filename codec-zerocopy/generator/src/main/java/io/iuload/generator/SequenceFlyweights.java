package io.iuload.generator;

import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Generates the decoder and the encoder of a SEQUENCE. Known additions are treated as optional, as a receiver must. */
final class SequenceFlyweights implements Flyweights {

    /** Each of these fields has at most eight bits, so this many fit in one read together with any preamble. */
    private static final int MAX_RUN_FIELDS = 4;

    private final Type.Sequence type;
    private final List<Type.Field> fields;
    private final int root;
    private final int known;
    private final int preambleWidth;
    private final String name;
    private final SequenceLayout layout;

    /** This many fields of fixed width follow the preamble, and are read together with it. */
    private final int runLength;

    SequenceFlyweights(Type.Sequence type) {
        this.type = type;
        fields = type.fields();
        root = type.rootCount();
        known = fields.size() - root;
        preambleWidth = preambleBit(root);
        name = Java.quote(type.name().standard());
        layout = new SequenceLayout(type, preambleWidth);
        runLength = (int) IntStream.range(0, Math.min(root, MAX_RUN_FIELDS))
                .takeWhile(i ->
                        isMandatory(i) && Range.ofBitField(fields.get(i).type()).isPresent())
                .count();
    }

    @Override
    public TypeSpec decoder() {
        DecoderClass decoder = new DecoderClass(type, "SequenceDecoder", "");
        List<String> read = new ArrayList<>(List.of(
                "long run = "
                        + (runWidth(0) + preambleWidth == 0
                                ? "0"
                                : "reader.readBits(" + (preambleWidth + runWidth(0)) + ", " + name + ")")
                        + ";",
                "long preamble = run >>> " + runWidth(0) + ";",
                "long packed = preamble;",
                "int at = " + reserve() + ";"));
        List<String> additions = new ArrayList<>(List.of(
                "packed |= EXTENDED;",
                "readAdditions(reader, at, %s, %s, %s);".formatted(layout.slots() - known, known, name)));
        List<String> jer = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            Member member = member(i);
            String slot = layout.load(i);
            String store = layout.store(i);
            String append = "out.name(" + Java.quote(member.name()) + ");\n" + member.appendJer(member.method(), "");
            if (isMandatory(i)) {
                read.add(store.formatted(i < runLength ? fromRun(i) : member.read()));
                decoder.accessor(member, member.method(), "", "", slot);
                jer.add(append);
                continue;
            }
            String present = i < root ? isSet("packed()", headerBit(i)) : "hasAddition(" + (i - root) + ")";
            if (i < root) {
                read.add(Java.block("if (" + isSet("preamble", headerBit(i)) + ")", store.formatted(member.read())));
            } else {
                additions.add(
                        Java.block("if (" + isSet("reader.get(at)", i - root) + ")", member.readOpenType(slot, store)));
            }
            decoder.optional(member, present, slot);
            jer.add(Java.block("if (" + member.has() + ")", append));
        }
        if (type.extensible()) {
            read.add(Java.block("if (" + isSet("preamble", preambleWidth - 1) + ")", additions));
        }
        read.add("return slot(at, packed);");
        decoder.read(read);
        decoder.select("unpack(slot);");
        decoder.appendJer("out.beginObject();", Java.lines(jer), "appendUnknownAdditions(out);", "out.endObject();");
        return decoder.build();
    }

    /**
     * Returns an expression that reserves the record. It is only needed if an unpacked field or an addition is present.
     */
    private String reserve() {
        String reserve = "reader.reserve(" + layout.slots() + ")";
        long recordBits = type.extensible() ? 1L << (preambleWidth - 1) : 0;
        for (int i = 0; i < root; i++) {
            if (!layout.isPacked(i) && isMandatory(i)) {
                return reserve;
            }
            recordBits |= layout.isPacked(i) ? 0 : 1L << headerBit(i);
        }
        return "(preamble & " + recordBits + ") == 0 ? 0 : " + reserve;
    }

    private int runWidth(int from) {
        return IntStream.range(from, runLength).map(i -> range(i).width()).sum();
    }

    private String fromRun(int index) {
        return "reader.number(run, %s, %s, %s, %s)"
                .formatted(
                        runWidth(index + 1),
                        range(index).width(),
                        range(index),
                        member(index).literal());
    }

    private Range range(int index) {
        return Range.ofBitField(fields.get(index).type()).orElseThrow();
    }

    @Override
    public TypeSpec encoder() {
        EncoderClass encoder = new EncoderClass(type, "SequenceEncoder", "");
        int end = Places.of(type) - 1;
        encoder.begin(
                "beginSequence(" + preambleWidth + ");",
                requiredPlaceFrom(0).equals("outerRequiredPlace")
                        ? ""
                        : "writer.requiredPlace = " + requiredPlaceFrom(0) + ";");
        List<String> jer = new ArrayList<>();
        String allow = "value.requireOnlyMembers(%s, %s)"
                .formatted(Java.quoteAll(fields.stream().map(Type.Field::name)), type.extensible());
        jer.add((type.extensible() ? "var additions = " : "") + allow + ";");
        for (int i = 0; i < fields.size(); i++) {
            Member member = member(i);
            String entry = i < root
                    ? rootEntry(i)
                    : "beginAddition(%s, %s, %s, %s, %s);".formatted(offset(i), end, known, i - root, name);
            encoder.setter(member, member.method(), offset(i), entry, i >= root);
            String key = Java.quote(member.name());
            String call = member.readJer(member.method(), "value.member(" + key + ")");
            jer.add(isMandatory(i) ? call : Java.block("if (value.has(" + key + "))", call));
        }
        if (type.extensible()) {
            encoder.unknownAddition(end, known, name);
            jer.add(Java.block("for (String name : additions)", EncoderClass.readUnknownAddition("name")));
        }
        encoder.readJer(Java.lines(jer));
        return encoder.build();
    }

    private String rootEntry(int index) {
        boolean nested = fields.subList(0, index).stream().anyMatch(field -> field.type() instanceof Type.Constructed);
        return Java.lines(
                nested ? EncoderClass.closeBefore(offset(index)) : "",
                isMandatory(index)
                        ? "writer.enterMandatory(base, base + " + offset(index) + ", " + requiredPlaceFrom(index + 1)
                                + ");"
                        : "writer.enterOptional(base, " + offset(index) + ");",
                isMandatory(index) ? "" : "writer.setBit(preambleAt + " + preambleBit(index) + ");");
    }

    private String requiredPlaceFrom(int index) {
        return IntStream.range(index, root)
                .filter(this::isMandatory)
                .mapToObj(i -> "base + " + offset(i))
                .findFirst()
                .orElse("outerRequiredPlace");
    }

    /** Returns the position of a field's presence bit, counted from the first bit that is sent. */
    private int preambleBit(int index) {
        return (type.extensible() ? 1 : 0)
                + (int) fields.subList(0, index).stream()
                        .filter(Type.Field::optional)
                        .count();
    }

    private int headerBit(int index) {
        return preambleWidth - 1 - preambleBit(index);
    }

    private static String isSet(String word, int bit) {
        return "(" + word + " & 0x" + Integer.toHexString(1 << bit) + ") != 0";
    }

    private boolean isMandatory(int index) {
        return index < root && !fields.get(index).optional();
    }

    private int offset(int index) {
        return Places.offset(fields, root, index);
    }

    private Member member(int index) {
        return Member.of(type, fields.get(index).name(), fields.get(index).type());
    }
}
