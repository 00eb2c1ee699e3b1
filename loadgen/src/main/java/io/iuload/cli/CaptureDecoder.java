package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.capture.CaptureReader;
import io.iuload.capture.CaptureSummary;
import io.iuload.capture.CapturedPdu;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.RanapPduDecoder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;

/** Prints the RANAP PDUs of captures as lines of JER. A bad one is reported with its packet, and the rest go on. */
final class CaptureDecoder implements CaptureReader.Listener {
    private static final int PDUS_PER_OUTPUT_CHECK = 1024;

    private final RanapPduDecoder pdu = new RanapPduDecoder();
    private final PrintWriter out = new PrintWriter(System.out, false, UTF_8);
    private long count;
    private int exitCode;

    /** Progress is shown only while the lines go to a file or a pipe. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has nothing better, and later ones at worst show no progress.
    int decode(String name, Source source) throws IOException {
        CaptureSummary summary;
        try (ReadingProgress progress = new ReadingProgress()) {
            summary = source.read(
                    new CaptureReader(this, System.console() == null ? progress : CaptureReader.Progress.NONE));
            checkOutput();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            throw InputFiles.tooLarge(name);
        } finally {
            out.flush();
        }
        summary.warnings().forEach(Output::warn);
        if (summary.pdus() == 0) {
            throw new FileSystemException(name, null, summary.describeWithoutRanap());
        }
        return exitCode;
    }

    /** Gives the reader its files or its stream. */
    interface Source {
        CaptureSummary read(CaptureReader reader) throws IOException;
    }

    @Override
    public void onPdu(CapturedPdu captured) {
        try {
            out.println(pdu.wrap(captured.octets(), 0, captured.octets().capacity()));
        } catch (CodecException e) {
            out.flush();
            System.err.println(captured.place() + ": " + e.getMessage());
            exitCode = Main.BAD_INPUT;
        }
        if (++count % PDUS_PER_OUTPUT_CHECK == 0) {
            checkOutput();
        }
    }

    private void checkOutput() {
        if (out.checkError() || System.out.checkError()) {
            throw new UncheckedIOException(Output.CANNOT_WRITE, new IOException());
        }
    }
}
