package io.iuload.profile;

import java.util.concurrent.TimeUnit;

/** How finely a run is recorded, and whether it is judged as it goes. */
public record Reporting(long intervalNanos, long flowRecords, boolean stopEarly) {
    private static final long MIN_INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_INTERVAL_NANOS = TimeUnit.HOURS.toNanos(1);

    /** Beyond this, intervals of a second would make a queue of gigabytes. */
    private static final long LONG_RUN_NANOS = TimeUnit.HOURS.toNanos(2);

    static Reporting parse(Options profile, Load load) {
        YamlNode interval = profile.get("interval", load.nanos() > LONG_RUN_NANOS ? "10s" : "1s");
        if (interval.durationNanos() < MIN_INTERVAL_NANOS || interval.durationNanos() > MAX_INTERVAL_NANOS) {
            throw interval.expected("an interval from 100ms to 1h");
        }
        return new Reporting(
                interval.durationNanos(),
                profile.get("flow-records", "0").integer(0, 1_000_000_000),
                profile.flag("stop-early", false));
    }
}
