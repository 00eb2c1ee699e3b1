package io.iuload.profile;

import static java.util.Objects.requireNonNull;

import io.iuload.csv.Cell;
import io.iuload.csv.CsvException;
import io.iuload.csv.CsvFile;
import io.iuload.csv.Row;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code subscribers}: ranges with shared keys, and CSV files. No message of its shows a key. */
final class SubscriberParser {
    static final String SECTION = "subscribers";

    private static final String KEYS_FROM = "keys-from";
    private static final List<String> SECRETS = List.of("k", "opc", "op");
    private static final long MAX_SQN = (1L << 48) - 1;

    /** This matches what may be a key, or most of one, wherever it was put by mistake. An IMSI is shorter. */
    static final Pattern KEY_LIKE = Pattern.compile("(?:\\p{XDigit}[ :-]?){15}\\p{XDigit}(?:[ :-]?\\p{XDigit})*+");

    private static final Pattern WHOLE_NUMBER = Pattern.compile("^(\\d{1,15})\\.0$");
    private static final Pattern ROUNDED = Pattern.compile("(?i)[\\d.,]+e\\+?\\d+");

    /** The names that a column may have. */
    private static final Map<String, List<String>> COLUMNS = Map.of(
            "imsi", List.of("imsi"),
            "msisdn", List.of("msisdn", "number", "phone number"),
            "k", List.of("k", "ki", "key"),
            "opc", List.of("opc"),
            "op", List.of("op"),
            "sqn", List.of("sqn"),
            "amf", List.of("amf"));

    private record Placed(Subscribers.Block block, YamlNode place) {}

    private final List<Placed> found = new ArrayList<>();
    private final Map<String, Subscribers.Keys> keys = new HashMap<>();
    private long total;

    private SubscriberParser() {}

    static Subscribers parse(YamlNode section) {
        try {
            SubscriberParser parser = new SubscriberParser();
            section.items().forEach(item -> parser.add(item.options("file")));
            return parser.sorted();
        } catch (ProfileException e) {
            throw e.hiding(KEY_LIKE);
        }
    }

    /** Returns the profile as it may be stored. */
    static YamlNode withoutKeys(YamlNode root) {
        return edit(root, item -> {
            YamlNode safe = item;
            for (String secret : SECRETS) {
                safe = safe.isMap() ? safe.without(secret) : safe;
            }
            return safe;
        });
    }

    /**
     * Names the profile's files so that they are found from anywhere, and the profile itself as the source of its keys.
     */
    static YamlNode withAbsolutePaths(YamlNode root, Path profile) {
        Path self = profile.toAbsolutePath().normalize();
        return edit(root, given -> {
            YamlNode item = given.isList() || given.isEmpty()
                    ? given
                    : given.options("file").node();
            for (String key : List.of("file", KEYS_FROM)) {
                YamlNode.Entry file = item.isMap() ? item.entries().get(key) : null;
                if (file != null && !file.value().isEmpty()) {
                    item = item.with(
                            key,
                            quoted(
                                    file.value(),
                                    self.resolveSibling(path(file.value())).normalize()));
                }
            }
            return item.isMap() && hasKeys(item) ? item.with(KEYS_FROM, quoted(item, self)) : item;
        });
    }

    private static YamlNode quoted(YamlNode place, Path path) {
        return YamlNode.quoted(place.place(), path.toString());
    }

    private static boolean hasKeys(YamlNode item) {
        return SECRETS.stream().anyMatch(item.entries()::containsKey);
    }

    private static YamlNode edit(YamlNode root, UnaryOperator<YamlNode> change) {
        YamlNode section = root.options().get(SECTION, "");
        if (section.isEmpty()) {
            return root;
        }
        return root.with(
                SECTION,
                YamlNode.list(
                        section.place(), section.items().stream().map(change).toList()));
    }

    /** Returns the item with the keys that another profile has for the same range or file. */
    private static Options withKeys(Options options) {
        Optional<YamlNode> from = options.find(KEYS_FROM);
        if (from.isEmpty() || hasKeys(options.node())) {
            return options;
        }
        YamlNode item = options.node();
        try {
            Options origin = Profile.tree(path(from.get())).options().get(SECTION, "").items().stream()
                    .map(YamlNode::options)
                    .filter(other -> Stream.of("imsi", "file")
                            .allMatch(key -> other.get(key, "")
                                    .text()
                                    .equals(options.get(key, "").text())))
                    .findFirst()
                    .orElseThrow(() -> from.get()
                            .error(from.get().text() + " does not have these subscribers: give k and opc here"));
            for (String secret : SECRETS) {
                item = origin.find(secret).isPresent() ? item.with(secret, origin.get(secret)) : item;
            }
            return item.options();
        } catch (IOException e) {
            throw from.get().error(unreadable(from.get(), e) + "; give k and opc here");
        }
    }

    private static String unreadable(YamlNode file, IOException e) {
        String reason = e instanceof NoSuchFileException
                ? "no such file"
                : e instanceof AccessDeniedException
                        ? "permission denied"
                        : e instanceof FileSystemException known ? known.getReason() : e.getMessage();
        return "cannot read " + file.text() + ": " + reason;
    }

    private static Path path(YamlNode file) {
        try {
            return Path.of(file.text());
        } catch (InvalidPathException e) {
            throw file.error("this is not a valid file name");
        }
    }

    private void add(Options given) {
        Options options = withKeys(given.only("imsi", "msisdn", "k", "opc", "op", "sqn", "amf", "file", KEYS_FROM));
        if (options.find("file").isEmpty()) {
            List<YamlNode> ends = options.get("imsi").rangeEnds();
            Subscribers.Digits first = imsi(ends.get(0));
            Subscribers.Digits last = imsi(ends.get(1));
            if (last.length() != first.length() || last.value() < first.value()) {
                throw options.get("imsi").expected("a range of IMSIs of the same length, the lower first");
            }
            add(options.get("imsi"), first, last.value() - first.value() + 1, options::find);
        } else if (options.find("imsi").isPresent() || options.find("msisdn").isPresent()) {
            throw options.get("file")
                    .error("the IMSIs and numbers come from the file; for a range too, make a list of both");
        } else {
            addFile(options);
        }
    }

    /** What the profile gives beside the file goes for the rows that lack it. */
    private void addFile(Options options) {
        YamlNode file = options.get("file");
        try {
            CsvFile csv = CsvFile.read(path(file));
            CsvFile.Sheet sheet = csv.sheetUnder(row -> row.indexOf("imsi") >= 0)
                    .orElseThrow(() -> csv.error("no row names the columns: expected one such as imsi,msisdn,k,opc"));
            if (sheet.rows().isEmpty()) {
                throw sheet.header().error("there is no subscriber below this header");
            }
            Map<String, Integer> columns = new HashMap<>();
            COLUMNS.forEach((key, names) -> columns.put(key, sheet.header().indexOf(names.toArray(String[]::new))));
            for (Row row : sheet.rows()) {
                YamlNode imsi = node(row.cell(requireNonNull(columns.get("imsi"))));
                Function<String, Optional<YamlNode>> cells = key -> Optional.ofNullable(columns.get(key))
                        .filter(column -> column >= 0)
                        .map(row::cell)
                        .filter(cell -> !cell.isEmpty())
                        .map(SubscriberParser::node);
                boolean ownVariant =
                        cells.apply("opc").or(() -> cells.apply("op")).isPresent();
                add(
                        imsi,
                        imsi(imsi),
                        1,
                        key -> cells.apply(key)
                                .or(() -> ownVariant && key.startsWith("op") ? Optional.empty() : options.find(key)));
            }
        } catch (CsvException e) {
            throw file.error(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw file.error(unreadable(file, e));
        }
    }

    /** Data frames write a column of whole numbers with ".0" once it has a gap. */
    private static YamlNode node(Cell cell) {
        if (cell.isSpreadsheetError()) {
            throw cell.error("the spreadsheet has the error " + cell.quoted() + " here in place of a value");
        }
        return YamlNode.scalar(
                cell.toString(), WHOLE_NUMBER.matcher(cell.text()).replaceFirst("$1"));
    }

    private void add(YamlNode place, Subscribers.Digits imsi, long count, Function<String, Optional<YamlNode>> given) {
        total += count;
        if (total > Subscribers.MAX_COUNT) {
            throw place.error(String.format(Locale.ROOT, "a run takes %,d subscribers at most", Subscribers.MAX_COUNT));
        }
        found.add(new Placed(
                new Subscribers.Block(
                        imsi,
                        (int) count,
                        given.apply("msisdn").map(node -> msisdn(node, count)).orElse(Subscribers.Digits.NONE),
                        keys(place, given),
                        given.apply("sqn").map(SubscriberParser::sqn).orElse(0L),
                        given.apply("amf").map(SubscriberParser::amf).orElse(0)),
                place));
    }

    private static void refuseIfRounded(YamlNode node, String what) {
        if (ROUNDED.matcher(node.text()).matches()) {
            throw node.error(
                    "a spreadsheet has rounded this " + what + ": format the column as text, and enter it again");
        }
    }

    private static Subscribers.Digits imsi(YamlNode node) {
        refuseIfRounded(node, "IMSI");
        if (!node.text().matches("\\d{6,15}")) {
            throw node.expected("an IMSI of 6 to 15 digits");
        }
        // No country code starts with 1, so this is the test network 001 after a spreadsheet has had it.
        if (node.text().matches("1\\d{12}")) {
            throw node.error(
                    "this IMSI has lost its leading zeros: format the column as text, and write 00" + node.text());
        }
        return Subscribers.Digits.of(node.text());
    }

    /** The first number of a range is enough. */
    private static Subscribers.Digits msisdn(YamlNode node, long count) {
        refuseIfRounded(node, "number");
        List<String> ends = node.rangeEnds().stream()
                .map(end -> end.text().replaceAll("^\\+|[ -]", ""))
                .toList();
        if (!ends.stream().allMatch(end -> end.matches("\\d{1,15}"))) {
            throw node.expected("a number of up to 15 digits");
        }
        Subscribers.Digits first = Subscribers.Digits.of(ends.get(0));
        String last = new Subscribers.Digits(first.value() + count - 1, first.length()).toString();
        if (last.length() > first.length() || (node.text().contains("..") && !last.equals(ends.get(1)))) {
            throw node.expected(count + " numbers of the same length, one for each IMSI");
        }
        return first;
    }

    private static long sqn(YamlNode node) {
        // Subscriber databases give all twelve digits in hex.
        return node.text().matches("\\p{XDigit}{12}") ? Long.parseLong(node.text(), 16) : node.integer(0, MAX_SQN);
    }

    private static int amf(YamlNode node) {
        String digits = node.text().replaceFirst("^0[xX]", "");
        if (!digits.matches("\\p{XDigit}{1,4}")) {
            throw node.expected("two octets in hex");
        }
        return Integer.parseInt(digits, 16);
    }

    private Subscribers.Keys keys(YamlNode place, Function<String, Optional<YamlNode>> given) {
        Optional<YamlNode> opc = given.apply("opc");
        Optional<YamlNode> op = given.apply("op");
        if (opc.isPresent() && op.isPresent()) {
            throw op.get().error("give opc or op, not both");
        }
        YamlNode k = given.apply("k").orElseThrow(() -> place.error("\"k\" is missing"));
        YamlNode variant = opc.or(() -> op).orElseThrow(() -> place.error("\"opc\" or \"op\" is missing"));
        return keys.computeIfAbsent(
                k.text() + (op.isPresent() ? " op " : " opc ") + variant.text(),
                text -> new Subscribers.Keys(secret(k), secret(variant), op.isPresent()));
    }

    private static byte[] secret(YamlNode node) {
        String digits = node.text().replaceAll("^0[xX]|[\\s:-]", "");
        boolean hex = digits.chars().allMatch(HexFormat::isHexDigit);
        if (!hex || digits.length() != 2 * Subscribers.Keys.OCTETS) {
            throw node.error("expected a key of 32 hex digits, found " + (hex ? digits.length() : "other characters"));
        }
        return HexFormat.of().parseHex(digits);
    }

    private Subscribers sorted() {
        found.sort(Comparator.comparing(
                placed -> placed.block().imsi(),
                Comparator.comparingInt(Subscribers.Digits::length).thenComparingLong(Subscribers.Digits::value)));
        for (int i = 1; i < found.size(); i++) {
            Subscribers.Block before = found.get(i - 1).block();
            Subscribers.Digits imsi = found.get(i).block().imsi();
            if (imsi.length() == before.imsi().length()
                    && imsi.value() < before.imsi().value() + before.count()) {
                throw found.get(i).place().error("the IMSI " + imsi + " is given twice");
            }
        }
        return new Subscribers(found.stream().map(Placed::block).toList());
    }
}
