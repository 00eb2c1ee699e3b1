package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Tells what the files on a command line are, and opens them. */
final class InputFiles {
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

    private InputFiles() {}

    /** Returns the file's name without its directory and extensions. */
    static String nameOf(Path file) {
        String name = String.valueOf(file.getFileName()).replaceFirst("(\\.[^.]*)?(\\.gz)?$", "");
        return name.isBlank() || name.equals("-") ? "recorded" : name;
    }

    /** Several files must be captures, and different ones. */
    static void requireCaptures(List<Path> files) throws IOException {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(Files.isRegularFile(file) ? file.toRealPath() : file)) {
                throw new FileSystemException(file.toString(), null, "is given twice");
            }
            if (isStandardInput(file) || kindOf(file) != Kind.CAPTURE) {
                throw new FileSystemException(
                        file.toString(), null, "is not a capture file, and only captures can be read together");
            }
        }
    }

    static String describe(List<Path> files) {
        return isStandardInput(files.get(0))
                ? STANDARD_INPUT
                : files.get(0) + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
    }

    static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    /** A pipe cannot be read twice, so it must be a capture. */
    static Kind kindOf(Path file) throws IOException {
        refuseDirectory(file);
        if (isStandardInput(file) || (Files.exists(file) && !Files.isRegularFile(file))) {
            return Kind.CAPTURE;
        }
        byte[] start = new byte[SAMPLE_OCTETS];
        int length;
        try (BufferedInputStream in = new BufferedInputStream(openUnzipped(file), Integer.BYTES)) {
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

    static InputStream openUnzipped(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            if (in.read() != 0x1F || in.read() != 0x8B) {
                return Files.newInputStream(file);
            }
        }
        return new GZIPInputStream(Files.newInputStream(file));
    }

    static IOException damagedGzip(Path file) {
        return new FileSystemException(file.toString(), null, "is a damaged gzip file");
    }

    static IOException tooLarge(String name) {
        return new FileSystemException(
                name, null, "needs more memory than the heap has: raise -Xmx in IULOAD_JAVA_OPTS");
    }

    static void refuseDirectory(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
    }
}
