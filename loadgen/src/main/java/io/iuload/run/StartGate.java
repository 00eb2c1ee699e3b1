package io.iuload.run;

import io.iuload.load.RunControl;
import io.iuload.profile.Units;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds the load back until an agreed time. It asks the wall clock anew each time, as that may be set meanwhile. */
final class StartGate {
    /** This is enough for threads to start and for the opening Resets to be answered. */
    private static final long LEAD_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long MAX_SLEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final RunControl control;
    private @Nullable Instant opensAt;

    StartGate(@Nullable Instant opensAt, RunControl control, Consumer<String> notes) {
        this.opensAt = opensAt;
        this.control = control;
        if (opensAt != null) {
            control.hold();
            notes.accept(
                    nanosLeft() > 0
                            ? "The load starts at " + opensAt + ", in " + Units.time(nanosLeft()) + "."
                            : "warning: the time of --start-at passed " + Units.time(-nanosLeft())
                                    + " ago, so the load starts now");
        }
    }

    /** An embedded peer times its stalls and callers from the first message, so its run must not be set going early. */
    void sleepUntilShortlyBefore() {
        while (nanosLeft() > LEAD_NANOS && !control.isInterrupted()) {
            LockSupport.parkNanos(Math.min(nanosLeft() - LEAD_NANOS, MAX_SLEEP_NANOS));
        }
    }

    /** Opens when it is time, and returns for how long it need not be asked again. */
    long poll() {
        if (opensAt != null && nanosLeft() <= 0) {
            opensAt = null;
            control.onReady(System.nanoTime());
        }
        return opensAt == null ? Long.MAX_VALUE : nanosLeft();
    }

    private long nanosLeft() {
        return opensAt == null ? 0 : TimeUnit.NANOSECONDS.convert(Duration.between(Instant.now(), opensAt));
    }
}
