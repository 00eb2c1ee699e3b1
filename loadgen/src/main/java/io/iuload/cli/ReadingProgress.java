package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Shows on standard error how far a capture has been read. A file that takes under a second shows nothing. */
final class ReadingProgress implements CaptureReader.Progress, AutoCloseable {
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final StatusLine statusLine = new StatusLine();
    private long nextReportNanos = System.nanoTime() + INTERVAL_NANOS;
    private boolean shown;

    @Override
    public void onProgress(long octets, long totalOctets, long pdus) {
        if (System.nanoTime() - nextReportNanos < 0) {
            return;
        }
        nextReportNanos = System.nanoTime() + INTERVAL_NANOS;
        String share = totalOctets == 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        " of %,d MB (%d%%)",
                        totalOctets / 1_000_000,
                        Math.min(100, 100 * octets / totalOctets));
        String line = String.format(
                Locale.ROOT, "read %,d%s, %,d RANAP PDUs", octets / 1_000_000, share.isEmpty() ? " MB" : share, pdus);
        statusLine.show(line);
        shown = true;
    }

    @Override
    public void close() {
        if (shown) {
            statusLine.clear();
        }
    }
}
