package io.iuload.run;

import java.util.Locale;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.YieldingIdleStrategy;

/** What a hot thread does when it has nothing to do. */
public enum IdleMode {
    SPIN,
    YIELD,
    BACKOFF;

    /** More spinning threads than cores would give tails of milliseconds. */
    public static IdleMode suitedTo(int hotThreads) {
        return hotThreads <= Runtime.getRuntime().availableProcessors() ? SPIN : YIELD;
    }

    IdleStrategy strategy() {
        return switch (this) {
            case SPIN -> BusySpinIdleStrategy.INSTANCE;
            case YIELD -> YieldingIdleStrategy.INSTANCE;
            case BACKOFF -> new BackoffIdleStrategy(100, 100, 1_000, 50_000);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
