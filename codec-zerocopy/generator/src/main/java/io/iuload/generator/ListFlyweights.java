package io.iuload.generator;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.List;

/** Generates the decoder and the encoder of a SEQUENCE OF. */
final class ListFlyweights implements Flyweights {
    private static final int ITEM = 2;
    /** Slots for up to this many items are reserved without checking the count first, as they take little memory. */
    private static final int MAX_UNCHECKED_COUNT = 512;

    private static final int UNBOUNDED_FROM = 65536;

    private final Type.SequenceOf type;
    private final Member item;
    private final String name;
    private final boolean unbounded;
    private final String bounds;
    private final int width;

    ListFlyweights(Type.SequenceOf type) {
        this.type = type;
        item = new Member("item", type.name().standard() + " item", type.item());
        name = Java.quote(type.name().standard());
        unbounded = type.max() >= UNBOUNDED_FROM;
        bounds = type.min() + ", " + type.max() + ", " + name;
        width = new Range(type.min(), type.max()).width();
    }

    @Override
    public TypeSpec decoder() {
        DecoderClass decoder = new DecoderClass(type, "ListDecoder", "");
        decoder.read(unbounded ? readFragments() : readItems());
        decoder.select("at = Per.start(slot);", "count = Per.length(slot);", "cursor = 0;");
        TypeName returns = decoder.accessor(item, "get", "index", "", "item(index)");
        decoder.add(Java.method("next", returns, "return get(advance());").addModifiers(PUBLIC));
        decoder.appendJer(
                "out.beginArray();",
                Java.block("for (int i = 0; i < count(); i++)", item.appendJer("get", "i")),
                "out.endArray();");
        return decoder.build();
    }

    private List<String> readItems() {
        return List.of(
                "int count = reader.readSize(" + width + ", " + bounds + ");",
                type.max() <= MAX_UNCHECKED_COUNT
                        ? "int at = reader.reserve(count);"
                        : "int at = reader.reserveItems(count, 1, 1, " + name + ");",
                Java.block("for (int i = 0; i < count; i++)", "reader.set(at + i, " + item.read() + ");"),
                "return Per.span(at, count);");
    }

    private List<String> readFragments() {
        return List.of(
                "long list = 0;",
                "int more;",
                Java.block(
                                "do",
                                "more = reader.readLength(" + name + ");",
                                "list = reader.extend(list, more, " + type.max() + ", " + name + ");",
                                "int at = Per.start(list) + Per.length(list) - more;",
                                Java.block(
                                        "for (int i = 0; i < more; i++)", "reader.set(at + i, " + item.read() + ");"))
                        + " while (more >= Per.FRAGMENT);",
                "return list;");
    }

    @Override
    public TypeSpec encoder() {
        EncoderClass encoder = new EncoderClass(type, "ListEncoder", "");
        int end = ITEM + Places.of(type.item());
        encoder.begin("beginList();");
        encoder.name(1, "the count of " + type.name().standard());
        encoder.name(end, "an item of " + type.name().standard());
        String count = unbounded
                ? "setUnboundedCount(count, " + end + ", " + bounds + ");"
                : "writeCount(count, " + end + ", " + width + ", " + bounds + ");";
        encoder.add(Java.method("count", Java.encoder(type), count, "return this;")
                .addModifiers(PUBLIC)
                .addParameter(int.class, "count"));
        String entry = Java.lines(
                type.item() instanceof Type.Constructed ? EncoderClass.closeBefore(end) : "",
                (unbounded ? "beginUnboundedItem(" : "beginItem(") + end + ", " + name + ");");
        encoder.setter(item, "add", ITEM, entry, false);
        encoder.readJer(
                "var items = value.items();",
                "count(items.size());",
                Java.block("for (JerValue item : items)", item.readJer("add", "item")));
        return encoder.build();
    }
}
