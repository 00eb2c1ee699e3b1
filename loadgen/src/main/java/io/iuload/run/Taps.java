package io.iuload.run;

import io.iuload.capture.CaptureRecorder;
import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Those who look at the messages: a capture, a printer, both or neither. */
public record Taps(
        @Nullable CaptureRecorder capture, @Nullable Consumer<String> printer) {
    static final Taps NONE = new Taps(null, null);

    /** Makes taps for the links of one thread. */
    Supplier<Tap> forThread(Network network) {
        Supplier<Tap> captured = capture == null ? () -> Tap.NONE : capture.taps();
        return printer == null
                ? captured
                : () -> new MessagePrinter(captured.get(), network.sccp().format(), printer);
    }

    /** Returns how many messages it wrote. */
    int drain() {
        return capture == null ? 0 : capture.drain();
    }
}
