package io.iuload.generator;

/**
 * Describes a field, an alternative, an item or an IE to the generators of its parent's flyweights.
 *
 * @param name the standard's name
 * @param path the place that errors give
 */
record Member(String name, String path, Type type) {
    static Member of(Type.Constructed parent, String name, Type type) {
        return new Member(name, parent.name().standard() + "." + name, type);
    }

    String method() {
        return Names.lowerCamel(name);
    }

    String has() {
        return "has" + Names.upperCamel(name) + "()";
    }

    String literal() {
        return Java.quote(path);
    }

    Coding coding() {
        return Coding.of(type, literal());
    }

    /** Returns the method that reads or writes the member. For an enumeration, that is the one for its index. */
    String codingMethod(String method) {
        return type instanceof Type.Enumerated ? method + "Index" : method;
    }

    /** Returns an expression that reads the value into a slot. */
    String read() {
        return type instanceof Type.Constructed child
                ? Java.decoder(child).simpleName() + ".read(reader)"
                : coding().read();
    }

    /**
     * Returns statements that decode the contents of an open type, and put the result into the {@code store} format.
     */
    String readOpenType(String contents, String store) {
        if (type == Type.Simple.OPAQUE) {
            return store.formatted(contents);
        }
        return Java.lines(
                "outer = reader.enter(" + contents + ");",
                store.formatted(read().equals("0L") ? "reader.readNullInOpenType()" : read()),
                "reader.leave(outer, " + literal() + ");");
    }

    /** Returns a statement that appends the result of an accessor as JER. */
    String appendJer(String method, String argument) {
        String call = method + "(" + argument + ")";
        if (type instanceof Type.Constructed) {
            return call + ".appendJer(out);";
        }
        return coding().toJer().formatted(codingMethod(method) + "(" + argument + ")", call) + ";";
    }

    /** Returns statements that pass a JER node to an encoder's method. */
    String readJer(String method, String node) {
        if (type instanceof Type.Constructed) {
            return method + "().readJer(" + node + ");";
        }
        String call = codingMethod(method) + "(" + coding().fromJer().formatted(node) + ");";
        return type == Type.Simple.NULL ? node + ".requireNull();\n" + call : call;
    }
}
