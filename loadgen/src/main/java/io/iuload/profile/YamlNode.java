package io.iuload.profile;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A value of a YAML document that knows where it was written. Scalars stay text until a reader asks for a type. */
public final class YamlNode {
    /** A key with its value. */
    public record Entry(YamlNode key, YamlNode value) {}

    private enum Kind {
        PLAIN,
        QUOTED,
        LIST,
        MAP
    }

    private static final int MAX_NAME_CHARS = 1000;
    private static final Pattern INTEGER = Pattern.compile("-?\\d{1,18}|0x\\p{XDigit}{1,15}");

    private final String place;
    private final Kind kind;
    private final String text;
    private final List<YamlNode> items;
    private final Map<String, Entry> entries;

    private YamlNode(String place, Kind kind, String text, List<YamlNode> items, Map<String, Entry> entries) {
        this.place = place;
        this.kind = kind;
        this.text = text;
        this.items = items;
        this.entries = entries;
    }

    public static YamlNode scalar(String place, String text) {
        return new YamlNode(place, Kind.PLAIN, text, List.of(), Map.of());
    }

    static YamlNode quoted(String place, String text) {
        return new YamlNode(place, Kind.QUOTED, text, List.of(), Map.of());
    }

    public static YamlNode list(String place, List<YamlNode> items) {
        return new YamlNode(place, Kind.LIST, "", List.copyOf(items), Map.of());
    }

    static YamlNode map(String place, Map<String, Entry> entries) {
        return new YamlNode(place, Kind.MAP, "", List.of(), Collections.unmodifiableMap(new LinkedHashMap<>(entries)));
    }

    /** Makes a scalar, such as a default, whose errors name the place of this node. */
    public YamlNode derive(String value) {
        return scalar(place, value);
    }

    /** Returns this map with one key set. A scalar or list is replaced. */
    public YamlNode with(String key, YamlNode value) {
        Map<String, Entry> changed = new LinkedHashMap<>(entries);
        changed.put(key, new Entry(value.derive(key), value));
        return map(place, changed);
    }

    public YamlNode without(String key) {
        Map<String, Entry> changed = new LinkedHashMap<>(entries);
        changed.remove(key);
        return map(place, changed);
    }

    /** Returns this map with the keys that it lacks taken from another. */
    YamlNode withDefaults(YamlNode defaults) {
        Map<String, Entry> merged = new LinkedHashMap<>(defaults.entries());
        merged.putAll(entries());
        return map(place, merged);
    }

    String place() {
        return place;
    }

    public ProfileException error(String cause) {
        return new ProfileException(place, cause);
    }

    public boolean isMap() {
        return kind == Kind.MAP;
    }

    public boolean isList() {
        return kind == Kind.LIST;
    }

    boolean isQuoted() {
        return kind == Kind.QUOTED;
    }

    /** Returns whether nothing was written. */
    public boolean isEmpty() {
        return kind == Kind.PLAIN && text.isEmpty();
    }

    public String text() {
        if (isMap() || isList()) {
            throw error("expected a single value, found a " + (isMap() ? "map" : "list"));
        }
        return text;
    }

    /** A single value counts as a list of one. */
    public List<YamlNode> items() {
        return isList() ? items : isEmpty() ? List.of() : List.of(this);
    }

    public List<YamlNode> items(int min, int max) {
        if (items().size() < min || items().size() > max) {
            String range = max == Integer.MAX_VALUE ? "at least " + min : min + " to " + max;
            throw error("expected a list of " + range + ", found " + items().size());
        }
        return items();
    }

    public Map<String, Entry> entries() {
        if (!isMap() && !isEmpty()) {
            throw error("expected keys with values, found " + (isList() ? "a list" : Suggestions.quoted(text)));
        }
        return entries;
    }

    /** Returns the entries of a map whose keys are words, in which case does not count. */
    public Collection<Entry> wordEntries() {
        Set<String> seen = new HashSet<>();
        for (Entry entry : entries().values()) {
            if (!seen.add(entry.key.text.toLowerCase(Locale.ROOT))) {
                throw entry.key.error(Suggestions.quoted(entry.key.text) + " is given twice");
            }
        }
        return entries.values();
    }

    public Options options() {
        return new Options(this);
    }

    /** Reads options of which the main one may be given alone: {@code hold: 5s} for {@code hold: {for: 5s}}. */
    public Options options(String main) {
        return isMap() || isEmpty() ? options() : with(main, this).options();
    }

    public long integer(long min, long max) {
        String digits = Units.digits(this).replace("0X", "0x");
        if (INTEGER.matcher(digits).matches()) {
            long value = digits.startsWith("0x") ? Long.parseLong(digits.substring(2), 16) : Long.parseLong(digits);
            if (value >= min && value <= max) {
                return value;
            }
        }
        throw expected("a whole number from " + min + " to " + max);
    }

    public int integer(int min, int max) {
        return (int) integer((long) min, (long) max);
    }

    public boolean bool() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "yes", "on" -> true;
            case "no", "off" -> false;
            default -> word("value", List.of("true", "false")).equals("true");
        };
    }

    public String word(String what, Collection<String> valid) {
        if (valid.contains(text())) {
            return text;
        }
        return valid.stream().filter(text::equalsIgnoreCase).findFirst().orElseThrow(() -> unknown(what, valid));
    }

    ProfileException unknown(String what, Collection<String> valid) {
        return new ProfileException(place, Suggestions.describeUnknown(what, text, valid), List.copyOf(valid));
    }

    /** Reads the name of a profile, a flow or a phase, which results repeat in many places. */
    String name() {
        if (text().length() > MAX_NAME_CHARS) {
            throw error("a name may have " + MAX_NAME_CHARS + " characters at most");
        }
        return text;
    }

    /** Refuses this node if it has more of something than a profile may. */
    void requireAtMost(long count, long most, String what) {
        if (count > most) {
            throw error("a profile may have " + Units.grouped((double) most) + " " + what + " at most");
        }
    }

    /** Returns the constant whose name this is, in lower case and with hyphens. */
    public <E extends Enum<E>> E oneOf(Class<E> type) {
        Map<String, E> valid = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            valid.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        valid.remove("unknown-addition");
        return oneOf("value", valid);
    }

    public <T> T oneOf(String what, Map<String, T> valid) {
        return requireNonNull(valid.get(word(what, valid.keySet())));
    }

    /** Reads a time with its unit, in nanoseconds. */
    public long durationNanos() {
        return Units.durationNanos(this);
    }

    public long positiveDurationNanos() {
        if (durationNanos() == 0) {
            throw expected("a time above zero");
        }
        return durationNanos();
    }

    /** Reads a rate, in events a second. */
    public double rate() {
        return Units.rate(this);
    }

    public double positiveRate() {
        if (rate() == 0) {
            throw expected("a rate above zero");
        }
        return rate();
    }

    /** Reads a percentage of at most 100, as a share from 0 to 1. */
    public double share() {
        return Units.share(this);
    }

    /** Reads a percentage as a share that may be above 1. */
    public double percentage() {
        return Units.percentage(this);
    }

    public long bitRate(long min, long max) {
        return Units.bitRate(this, min, max);
    }

    public byte[] hex(int minOctets, int maxOctets) {
        String digits = text().replaceAll("[\\s\\h]", "");
        int octets = digits.length() / 2;
        if (digits.length() % 2 != 0
                || !digits.chars().allMatch(HexFormat::isHexDigit)
                || octets < minOctets
                || octets > maxOctets) {
            throw expected((minOctets == maxOctets ? "" : minOctets + " to ") + maxOctets + " octets in hex");
        }
        return HexFormat.of().parseHex(digits);
    }

    /** Returns the two ends of {@code a..b}. A single value is both. */
    public List<YamlNode> rangeEnds() {
        String[] parts = text().split("\\.\\.", 2);
        return List.of(derive(parts[0].strip()), derive(parts[parts.length - 1].strip()));
    }

    /** Returns the value as a JSON library would give it. */
    public @Nullable Object toJsonTree() {
        if (isMap()) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            entries.forEach((key, entry) -> map.put(key, entry.value().toJsonTree()));
            return map;
        }
        if (isList()) {
            return items.stream().map(YamlNode::toJsonTree).toList();
        }
        return switch (isQuoted() ? "\"" : text) {
            case "", "null" -> null;
            case "true", "false" -> Boolean.valueOf(text);
            default -> !isQuoted() && text.matches("0|-?[1-9]\\d{0,17}") ? (Object) Long.valueOf(text) : text;
        };
    }

    ProfileException expected(String what) {
        return error("expected " + what + ", found " + (isEmpty() ? "nothing" : Suggestions.quoted(text())));
    }

    /** Writes the value in YAML's flow style. */
    @Override
    public String toString() {
        if (isMap()) {
            return entries.values().stream()
                    .map(entry -> entry.key() + ": " + entry.value())
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        return isList() ? items.toString() : text;
    }
}
