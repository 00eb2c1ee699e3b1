package io.iuload.generator;

import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Stream;

/**
 * Holds the pieces of Java that decode and encode a type which has no flyweight of its own.
 *
 * @param read an expression that reads the value into a slot
 * @param valueType what the accessor returns
 * @param fromSlot a format that makes that value from a slot; empty where a {@code StringView} does
 * @param toJer a format that appends the accessor's result
 * @param parameters what the encoder's method takes
 * @param write the statements of that method
 * @param fromJer a format for its arguments, given a JER node
 */
record Coding(
        String read,
        TypeName valueType,
        String fromSlot,
        String toJer,
        List<ParameterSpec> parameters,
        String write,
        String fromJer) {
    static final String OCTETS_FROM_JER = "%1$s.asOctets(), 0, %1$s.octetCount()";

    private static final int MAX_RUN_BITS = 56;

    /** {@code name} is a Java expression for the place, to be given in errors. */
    static Coding of(Type type, String name) {
        if (type instanceof Type.Int number) {
            return integer(number, name);
        }
        if (type instanceof Type.Enumerated values) {
            return index(values, name);
        }
        if (type instanceof Type.Str string) {
            return string(string, name);
        }
        return simple((Type.Simple) type, name);
    }

    static List<ParameterSpec> slice(String... integers) {
        return Stream.concat(
                        Stream.of(parameter(Java.DIRECT_BUFFER, "source")),
                        Stream.of(integers).map(name -> parameter(TypeName.INT, name)))
                .toList();
    }

    private static Coding integer(Type.Int type, String name) {
        Range range = new Range(type.min(), type.max());
        if (type.extensible()) {
            return number(
                    true,
                    "reader.readBit(%1$s) ? reader.readOutsideRoot(%1$s) : %2$s".formatted(name, range.read(name)),
                    orOutsideRoot(
                            "value",
                            range,
                            "writer.writeOutsideRoot(value, " + name + ");",
                            range.write("value", name)));
        }
        return number(type.max() > Integer.MAX_VALUE, range.read(name), range.write("value", name));
    }

    private static Coding number(boolean wide, String read, String write) {
        return scalar(wide, read, "out.number(%s)", write, wide ? "%s.asLong()" : "%s.asInt()");
    }

    private static Coding scalar(boolean wide, String read, String toJer, String write, String fromJer) {
        TypeName type = wide ? TypeName.LONG : TypeName.INT;
        return new Coding(read, type, wide ? "%s" : "(int) %s", toJer, value(type), write, fromJer);
    }

    /** Codes an enumeration by its index, because an unknown addition has no name. */
    private static Coding index(Type.Enumerated type, String name) {
        Range root = new Range(0, type.rootCount() - 1L);
        String counts = type.rootCount() + ", " + type.values().size();
        String arguments = root.width() + ", " + type.rootCount() + ", " + name;
        String java = type.name().java();
        return scalar(
                false,
                type.extensible()
                        ? "reader.readIndex(" + root.width() + ", " + counts + ", " + name + ")"
                        : root.read(name),
                "out.enumerator(%2$s, %1$s, " + counts + ")",
                type.extensible() ? "writer.writeIndex(value, " + arguments + ");" : root.write("value", name),
                "%s.asIndex(" + java + ".values(), " + counts + ")");
    }

    private static Coding string(Type.Str type, String name) {
        int unit = type.unitBits();
        if (type.min() == type.max() && !type.extensible()) {
            return fixedString(type.min() * unit, name);
        }
        String size = unit == 1 ? "bitLength" : "length";
        String readUnbounded = "reader.readUnboundedString(%s, %s)".formatted(unit, name);
        String writeUnbounded = "writer.writeUnboundedString(source, offset, %s, %s, %s);".formatted(size, unit, name);
        String read = readUnbounded;
        String write = writeUnbounded;
        if (type.max() != Type.Str.UNBOUNDED) {
            Range range = new Range(type.min(), type.max());
            String arguments = "%s, %s, %s, %s".formatted(range.width(), type.min(), type.max(), name);
            read = "reader.readString(reader.readSize(%s), %s, %s)".formatted(arguments, unit, name);
            write = "writer.writeSize(%s, %s);\nwriter.writeString(source, offset, %s, %s);"
                    .formatted(size, arguments, unit == 1 ? size : "8 * " + size, name);
            if (type.extensible()) {
                read = "reader.readBit(%s) ? %s : %s".formatted(name, readUnbounded, read);
                write = orOutsideRoot(size, range, "writer.put(1, 1);\n" + writeUnbounded, write);
            }
        }
        return unit == 1
                ? view(read, "bits", slice("offset", size), write, "%1$s.asVariableBits(), 0, %1$s.bitLength()")
                : view(read, "octets", slice("offset", size), write, OCTETS_FROM_JER);
    }

    private static Coding fixedString(int bits, String name) {
        if (bits > MAX_RUN_BITS) {
            return view(
                    "reader.readString(%s, 1, %s)".formatted(bits, name),
                    "octets",
                    slice("offset"),
                    "writer.writeString(source, offset, %s, %s);".formatted(bits, name),
                    "%s.asBits(" + bits + "), 0");
        }
        boolean wide = bits >= Integer.SIZE;
        String arguments = "%s, %s, %s".formatted(bits, new Range(0, (1L << bits) - 1), name);
        String kind = bits > 16 ? "AlignedNumber(" : "Number(";
        return scalar(
                wide,
                "reader.read" + kind + arguments + ")",
                "out.fixedBits(%s, " + bits + ")",
                "writer.write" + kind + "value, " + arguments + ");",
                (wide ? "" : "(int) ") + "%s.asFixedBits(" + bits + ")");
    }

    private static Coding simple(Type.Simple type, String name) {
        return switch (type) {
            case BOOLEAN ->
                new Coding(
                        "reader.readBits(1, " + name + ")",
                        TypeName.BOOLEAN,
                        "%s != 0",
                        "out.bool(%s)",
                        value(TypeName.BOOLEAN),
                        new Range(0, 1).write("value ? 1 : 0", name),
                        "%s.asBoolean()");
            case NULL -> new Coding("0L", TypeName.VOID, "", "out.nothing()", List.of(), "", "");
            case OID ->
                view(
                        "reader.readObjectIdentifier(" + name + ")",
                        "objectIdentifier",
                        slice("offset", "length"),
                        "writer.writeObjectIdentifier(source, offset, length, " + name + ");",
                        "%1$s.asObjectIdentifier(), 0, %1$s.asObjectIdentifier().capacity()");
            case OPEN, OPAQUE -> string(new Type.Str(8, 0, Type.Str.UNBOUNDED, false), name);
        };
    }

    private static Coding view(String read, String jer, List<ParameterSpec> parameters, String write, String from) {
        return new Coding(read, Java.type("StringView"), "", "out." + jer + "(%s)", parameters, write, from);
    }

    private static String orOutsideRoot(String value, Range root, String outside, String inside) {
        return "if (%1$s < %2$sL || %1$s > %3$sL) {\n%4$s} else {\n%5$s}"
                .formatted(
                        value, root.min(), root.max(), outside.indent(4), ("writer.put(0, 1);\n" + inside).indent(4));
    }

    private static List<ParameterSpec> value(TypeName type) {
        return List.of(parameter(type, "value"));
    }

    private static ParameterSpec parameter(TypeName type, String name) {
        return ParameterSpec.builder(type, name).build();
    }
}
