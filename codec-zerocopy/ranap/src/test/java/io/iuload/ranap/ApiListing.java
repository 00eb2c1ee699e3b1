package io.iuload.ranap;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The public and protected API of the codec as sorted text. Each class has a line, and its members are indented below.
 *
 * <pre>
 * CauseDecoder final class extends ChoiceDecoder
 *  hasNas() boolean
 *  new()
 *  wrap(DirectBuffer,int,int) this
 * </pre>
 *
 * <p>To keep it short, {@code public}, {@code void} and the usual packages are left out, and {@code this} stands for the
 * member's own class. A constant is listed with its value, because callers compile that in. An enum constant is listed
 * with its ordinal, because that is its index on the wire.
 */
record ApiListing(SortedSet<Entry> entries) {
    private static final String PACKAGE = "io.iuload.ranap";
    private static final int LISTED_MODIFIERS =
            Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    /** A member of a class, or the class's own declaration. */
    record Entry(String className, boolean isMember, String text) implements Comparable<Entry> {
        private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::className)
                .thenComparing(Entry::isMember)
                .thenComparing(Entry::text);

        @Override
        public int compareTo(Entry other) {
            return ORDER.compare(this, other);
        }

        @Override
        public String toString() {
            return className + (isMember ? "." : " ") + text;
        }
    }

    /** Lists the classes that were compiled into this directory, which must be on the class path. */
    static ApiListing ofClasses(Path directory) throws IOException, ReflectiveOperationException {
        SortedSet<Entry> entries = new TreeSet<>();
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.toList()) {
                String name = directory
                        .relativize(file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), ".");
                if (name.endsWith(".class")) {
                    add(Class.forName(name.substring(0, name.lastIndexOf('.'))), entries);
                }
            }
        }
        return new ApiListing(entries);
    }

    static ApiListing parse(String text) {
        SortedSet<Entry> entries = new TreeSet<>();
        String className = "";
        for (String line : text.lines().toList()) {
            String[] parts = line.split(" ", 2);
            boolean isMember = parts[0].isEmpty();
            className = isMember ? className : parts[0];
            if (parts.length == 2) {
                entries.add(new Entry(className, isMember, parts[1]));
            }
        }
        return new ApiListing(entries);
    }

    ApiListing without(ApiListing other) {
        SortedSet<Entry> rest = new TreeSet<>(entries);
        rest.removeAll(other.entries);
        return new ApiListing(rest);
    }

    /** Returns the text that {@link #parse} reads. */
    String format() {
        StringBuilder text = new StringBuilder();
        String className = "";
        for (Entry entry : entries) {
            if (!entry.className().equals(className)) {
                className = entry.className();
                text.append(className).append(entry.isMember() ? "\n" : "");
            }
            text.append(' ').append(entry.text()).append('\n');
        }
        return text.toString();
    }

    private static void add(Class<?> type, SortedSet<Entry> entries) throws IllegalAccessException {
        if (!isVisible(type.getModifiers())) {
            return;
        }
        List<String> members = new ArrayList<>();
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field.getModifiers())) {
                members.add(describe(field));
            }
        }
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(method -> isVisible(method.getModifiers()) && !method.isSynthetic())
                .map(ApiListing::describe)
                .forEach(members::add);
        entries.add(new Entry(name(type), false, describe(type)));
        members.forEach(member -> entries.add(new Entry(name(type), true, member)));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static String describe(Class<?> type) {
        boolean hasParent = type.getSuperclass() != null && type.getSuperclass() != Object.class && !type.isEnum();
        return words(
                modifiers(type.getModifiers()),
                type.isEnum() ? "enum" : type.isInterface() ? "interface" : "class",
                hasParent ? "extends " + name(type.getGenericSuperclass()) : "",
                type.getInterfaces().length > 0 ? "implements " + names(type.getGenericInterfaces()) : "");
    }

    private static String describe(Field field) throws IllegalAccessException {
        if (field.isEnumConstant()) {
            return field.getName() + " #" + ((Enum<?>) field.get(null)).ordinal();
        }
        boolean isConstant = (field.getModifiers() & LISTED_MODIFIERS) == (Modifier.STATIC | Modifier.FINAL)
                && (field.getType().isPrimitive() || field.getType() == String.class);
        return words(
                field.getName(),
                name(field.getGenericType()),
                isConstant ? "= " + field.get(null) : modifiers(field.getModifiers()));
    }

    private static String describe(Executable executable) {
        String name = "new";
        String result = "";
        if (executable instanceof Method method) {
            name = method.getName();
            Type returned = method.getGenericReturnType();
            result = returned == method.getDeclaringClass() ? "this" : returned == void.class ? "" : name(returned);
        }
        Type[] thrown = executable.getGenericExceptionTypes();
        return words(
                name + "(" + names(executable.getGenericParameterTypes()) + (executable.isVarArgs() ? "...)" : ")"),
                result,
                modifiers(executable.getModifiers()),
                thrown.length > 0 ? "throws " + names(thrown) : "");
    }

    private static String modifiers(int modifiers) {
        return Modifier.toString(modifiers & LISTED_MODIFIERS);
    }

    private static String words(String... words) {
        return Stream.of(words).filter(word -> !word.isEmpty()).collect(joining(" "));
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(ApiListing::name).collect(joining(","));
    }

    private static String name(Type type) {
        return type.getTypeName()
                .replace(PACKAGE + ".", "")
                .replace("org.agrona.", "")
                .replace("java.lang.", "");
    }
}
