package io.iuload.rnc.state;

import io.iuload.load.Draws;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import java.util.function.BooleanSupplier;

/** Reads the section {@code simulated-rnc}. Each part asks for its own keys, and {@link #done()} refuses the rest. */
public final class RncSettings {
    private final Options options;
    private final Options limits;
    private long randomState;

    public RncSettings(Profile profile, int rncIndex) {
        options = profile.section("simulated-rnc").options();
        limits = options.get("limits", "").options();
        randomState = Draws.derive(profile.seed(), -2L - rncIndex);
    }

    public Options options() {
        return options;
    }

    public Options limits() {
        return limits;
    }
    /** Draws whether something happens, in the share of cases that the key gives. By default it never does. */
    public BooleanSupplier chance(String key) {
        double share = options.get(key, "0").share();
        return () -> share > 0 && nextUniform() < share;
    }
    /** Draws a number from 0 to 1. The sequence depends only on the profile's seed and on the RNC. */
    public double nextUniform() {
        randomState = Draws.derive(randomState, 0);
        return Draws.uniform(randomState);
    }

    public long timerNanos(String key, String orElse) {
        return options.get(key, orElse).positiveDurationNanos();
    }

    public void done() {
        options.refuseUnknownKeys();
        limits.refuseUnknownKeys();
    }
}
