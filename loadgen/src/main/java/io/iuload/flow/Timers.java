package io.iuload.flow;

import io.iuload.profile.Options;
import io.iuload.profile.Profile;

/** The profile's {@code timers}. Each is read by the class that it guards, and one that none reads is a mistake. */
public final class Timers {
    private final Options options;

    public Timers(Profile profile) {
        options = profile.section("timers").options();
    }

    public long nanos(String key, String orElse) {
        return options.get(key, orElse).positiveDurationNanos();
    }

    /** For a timer that may be 0. */
    public long nanosOrZero(String key) {
        return options.get(key, "0").durationNanos();
    }

    /** Call once all have been read. */
    public void refuseOthers() {
        options.refuseUnknownKeys();
    }
}
