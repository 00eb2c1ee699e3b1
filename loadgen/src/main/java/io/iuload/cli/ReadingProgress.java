package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** How far a capture has been read, on standard error. A file that takes under a second shows nothing. */
final class ReadingProgress implements CaptureReader.Progress, AutoCloseable {
    private static final String ERASE = "\r\033[K";
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(1);

    private final boolean terminal = Boolean.getBoolean("iuload.terminal");
    private long next = System.nanoTime() + INTERVAL;
    private boolean shown;

    @Override
    public void onProgress(long octets, long total, long pdus) {
        if (System.nanoTime() - next < 0) {
            return;
        }
        next = System.nanoTime() + INTERVAL;
        String share = total == 0
                ? ""
                : String.format(
                        Locale.ROOT, " of %,d MB (%d%%)", total / 1_000_000, Math.min(100, 100 * octets / total));
        String line = String.format(
                Locale.ROOT, "read %,d%s, %,d RANAP PDUs", octets / 1_000_000, share.isEmpty() ? " MB" : share, pdus);
        System.err.print(terminal ? ERASE + line : line + System.lineSeparator());
        shown = true;
    }

    @Override
    public void close() {
        if (terminal && shown) {
            System.err.print(ERASE);
        }
    }
}
