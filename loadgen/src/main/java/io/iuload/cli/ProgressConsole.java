package io.iuload.cli;

import io.iuload.profile.SafeText;
import io.iuload.profile.Units;
import io.iuload.results.queue.Entry;
import io.iuload.run.Progress;
import io.iuload.run.RunSession;
import java.util.Locale;
import java.util.function.Consumer;

/** Shows progress on standard error: one line that is redrawn on a terminal, and a line a second anywhere else. */
final class ProgressConsole implements RunSession.Listener {

    private final StatusLine statusLine = new StatusLine();
    private final Consumer<Entry> entries;

    ProgressConsole(Consumer<Entry> entries) {
        this.entries = entries;
    }

    @Override
    public synchronized void onProgress(Progress progress) {
        String line = String.format(
                Locale.ROOT,
                "%4.0fs  offered %,.0f/s  set up %,.0f/s  succeeded %,.0f/s  UEs %,d  p99 %s  failed %,d",
                progress.seconds(),
                progress.offeredPerSecond(),
                progress.setUpPerSecond(),
                progress.succeededPerSecond(),
                progress.activeUes(),
                Units.time(progress.p99Nanos()),
                progress.failedSoFar());
        statusLine.show(line);
    }

    @Override
    public synchronized void onNote(String text) {
        clear();
        System.err.println(SafeText.escape(text));
    }

    @Override
    public void onEntry(Entry entry) {
        entries.accept(entry);
    }

    @Override
    public void onFailure(Throwable error) {
        error.printStackTrace();
    }

    synchronized void clear() {
        statusLine.clear();
    }
}
