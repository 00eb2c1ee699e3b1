package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import io.iuload.csv.CsvFile;
import io.iuload.profile.Node;
import io.iuload.profile.ProfileException;
import io.iuload.profile.SafeText;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.capture.Recording;
import io.iuload.recording.counters.CounterExport;
import io.iuload.recording.counters.DateOrder;
import io.iuload.recording.counters.DecimalMark;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files that {@code record} and {@code replay} take, and how to read them. */
final class InputOptions {
    /** What a file is, by its contents. */
    enum Kind {
        CAPTURE,
        COUNTERS,
        PROFILE
    }

    static final String STANDARD_INPUT = "standard input";

    private static final int SAMPLE_OCTETS = 1 << 16;
    private static final Pattern PROFILE_KEY =
            Pattern.compile("(?m)^(flows|load):(\\s*$|\\s+[#\\[{])|^\\{.*\"?flows\"?:");

    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description =
                    "Captures, which are read as one (- is standard input); or a counter export; or, to replay, a profile.")
    private List<Path> files = List.of();

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description =
                    "Take the network, identities, timers and thresholds from this profile; for counters, its flows too.")
    private @Nullable Path profile;

    @Option(
            names = "--no-cues",
            description =
                    "Leave out of a capture what the radio side would have to be cued for: uplink NAS, and what the RNC starts.")
    private boolean noCues;

    @Option(
            names = "--map",
            paramLabel = "COLUMN=FLOW",
            description = "Counters: the flow that a column counts, by the column's name or number. Repeatable.")
    private List<String> map = new ArrayList<>();

    @Option(names = "--time-column", paramLabel = "COLUMN", description = "Counters: default is the first with a time.")
    private @Nullable String timeColumn;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "Counters: dmy, mdy or ymd.")
    private @Nullable String dateOrder;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "Counters: such as Europe/Berlin, for a day on which the clocks change.")
    private @Nullable String zone;

    @Option(names = "--decimal", paramLabel = "MARK", description = "Counters: point or comma.")
    private @Nullable String decimal;

    @Option(
            names = "--period",
            paramLabel = "TIME",
            description = "Counters: how long one row counts. Default: the distance of the rows.")
    private @Nullable String period;

    @Option(
            names = "--missing",
            paramLabel = "HOW",
            description = "Counters: interpolate (the default), zero or skip a period without a count.")
    private @Nullable String missing;

    Path first() {
        return files.get(0);
    }

    /** Returns the file's name without its directory and extensions. */
    static String nameOf(Path file) {
        String name = String.valueOf(file.getFileName()).replaceFirst("(\\.[^.]*)?(\\.gz)?$", "");
        return name.isBlank() || name.equals("-") ? "recorded" : name;
    }

    /** Nothing that was given to read may be written. */
    void refuseToOverwrite(@Nullable Path output) throws IOException {
        for (Path input :
                Stream.concat(files.stream(), Stream.ofNullable(profile)).toList()) {
            if (output != null && Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input)) {
                throw new FileSystemException(output.toString(), null, "is an input, and would be overwritten");
            }
        }
    }

    /** Several files must be captures, and different ones. */
    static void requireCaptures(List<Path> files) throws IOException {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(Files.isRegularFile(file) ? file.toRealPath() : file)) {
                throw new FileSystemException(file.toString(), null, "is given twice");
            }
            if (isStandardInput(file) || kind(file) != Kind.CAPTURE) {
                throw new FileSystemException(
                        file.toString(), null, "is not a capture file, and only those can be read together");
            }
        }
    }

    static String describe(List<Path> files) {
        return isStandardInput(files.get(0))
                ? STANDARD_INPUT
                : files.get(0) + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
    }

    Kind kind() throws IOException {
        if (files.size() > 1) {
            requireCaptures(files);
        }
        Kind kind = kind(first());
        boolean counterOptions = !map.isEmpty()
                || Stream.of(timeColumn, dateOrder, zone, decimal, period, missing)
                        .anyMatch(Objects::nonNull);
        if (counterOptions && kind != Kind.COUNTERS) {
            throw new FileSystemException(
                    first().toString(), null, "is not a counter export, and some of the options are only for those");
        }
        if (noCues && kind != Kind.CAPTURE) {
            throw new ProfileException("--no-cues", "only for a capture");
        }
        return kind;
    }

    private static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    /** A pipe cannot be read twice, so it must be a capture. */
    static Kind kind(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
        if (isStandardInput(file) || (Files.exists(file) && !Files.isRegularFile(file))) {
            return Kind.CAPTURE;
        }
        byte[] start = new byte[SAMPLE_OCTETS];
        int length;
        try (BufferedInputStream in = new BufferedInputStream(open(file), Integer.BYTES)) {
            if (CaptureReader.recognises(in)) {
                return Kind.CAPTURE;
            }
            length = in.readNBytes(start, 0, SAMPLE_OCTETS);
        } catch (EOFException | ZipException e) {
            throw damagedGzip(file);
        }
        if (length == 0) {
            throw new FileSystemException(file.toString(), null, "is empty");
        }
        String text = new String(start, 0, length, StandardCharsets.ISO_8859_1).replaceAll("[\\x00\\x80-\\xff]", "");
        if (text.chars().filter(c -> c < '\t').count() > length / 100) {
            throw new FileSystemException(
                    file.toString(),
                    null,
                    text.startsWith("PK")
                            ? "is a workbook or an archive: save the sheet as CSV, or unpack it"
                            : "is not pcap, pcapng or text; editcap converts captures of other formats");
        }
        return file.toString().matches("(?i).*\\.ya?ml")
                        || PROFILE_KEY.matcher(text).find()
                ? Kind.PROFILE
                : Kind.COUNTERS;
    }

    private static InputStream open(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            if (in.read() != 0x1F || in.read() != 0x8B) {
                return Files.newInputStream(file);
            }
        }
        return new GZIPInputStream(Files.newInputStream(file));
    }

    BaseProfile readBaseProfile() throws IOException {
        return profile == null ? BaseProfile.NONE : BaseProfile.read(profile);
    }

    /** Reads the captures. A replay needs the times of each connection to be kept. */
    Recording readCapture(boolean keepTimes) throws IOException {
        String name = describe(files);
        Recording recording;
        try (ReadingProgress progress = new ReadingProgress()) {
            recording = Recording.of(
                    name,
                    listener -> {
                        CaptureReader reader = new CaptureReader(listener, progress);
                        return isStandardInput(first()) ? reader.read(name, System.in, 0) : reader.read(files);
                    },
                    new Recording.Settings(!noCues, keepTimes));
        } catch (OutOfMemoryError e) {
            throw tooLarge(name);
        }
        printWarningsAndSummary(recording.warnings(), recording.describe());
        return recording;
    }

    CounterExport readCounters(BaseProfile base) throws IOException {
        Map<String, String> flows = new LinkedHashMap<>();
        for (String pair : map) {
            int at = pair.lastIndexOf('=');
            if (at < 1
                    || flows.put(
                                    pair.substring(0, at).strip(),
                                    pair.substring(at + 1).strip())
                            != null) {
                throw new ProfileException("--map", "expected COLUMN=FLOW, once for a column, found \"" + pair + "\"");
            }
        }
        CounterExport.Settings settings = new CounterExport.Settings(
                flows,
                timeColumn,
                dateOrder == null
                        ? null
                        : Node.scalar("--date-order", dateOrder).oneOf(DateOrder.class),
                zone(),
                decimal == null
                        ? null
                        : Node.scalar("--decimal", decimal.replace(",", "comma").replace(".", "point"))
                                .oneOf(DecimalMark.class),
                period == null
                        ? null
                        : Math.max(
                                1,
                                TimeUnit.NANOSECONDS.toSeconds(
                                        Node.scalar("--period", period).positiveDuration())),
                missing == null ? null : Node.scalar("--missing", missing).oneOf(CounterExport.Missing.class));
        try (InputStream in = open(first())) {
            CounterExport counters = new CounterExport(CsvFile.read(first().toString(), in), settings, base);
            printWarningsAndSummary(counters.warnings(), counters.describe());
            return counters;
        } catch (EOFException | ZipException e) {
            throw damagedGzip(first());
        } catch (OutOfMemoryError e) {
            throw tooLarge(first().toString());
        }
    }

    private static IOException damagedGzip(Path file) {
        return new FileSystemException(file.toString(), null, "is a damaged gzip file");
    }

    static IOException tooLarge(String name) {
        return new FileSystemException(
                name, null, "holds too much at once for the memory: raise -Xmx in IULOAD_JAVA_OPTS");
    }

    private @Nullable ZoneId zone() {
        try {
            return zone == null ? null : ZoneId.of(zone);
        } catch (DateTimeException e) {
            throw new ProfileException("--time-zone", "expected a zone such as Europe/Berlin, found \"" + zone + "\"");
        }
    }

    static void printWarningsAndSummary(List<String> warnings, List<String> summary) {
        warnings.forEach(warning -> System.err.println("warning: " + SafeText.escape(warning)));
        summary.forEach(line -> System.err.println(SafeText.escape(line)));
    }
}
