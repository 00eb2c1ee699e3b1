package io.iuload.recording;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A profile that gives a recording what no recording knows: the network, identities, timers and thresholds. */
public final class BaseProfile {
    public static final BaseProfile NONE = new BaseProfile(null, false);

    private static final Set<String> RECORDED_KEYS =
            Set.of("version", "name", "flows", "bearers", "load", "drain", "max-ues", "seed");

    private final @Nullable Profile profile;
    private final boolean hasFlows;

    private BaseProfile(@Nullable Profile profile, boolean hasFlows) {
        this.profile = profile;
        this.hasFlows = hasFlows;
    }

    /** Reads a profile, which need not have flows. */
    public static BaseProfile read(Path file) throws IOException {
        try {
            return new BaseProfile(Profile.read(file, Profile.Overrides.NONE), true);
        } catch (ProfileException e) {
            // Any other mistake is met again here.
            return new BaseProfile(Profile.readForRnc(file, Profile.Overrides.NONE), false);
        }
    }

    /** Returns the names of the flows that a load can start. */
    public List<String> startableFlowNames() {
        return profile == null || !hasFlows
                ? List.of()
                : profile.flows().stream()
                        .filter(flow -> !flow.answers())
                        .map(Profile.Flow::name)
                        .toList();
    }

    /** Returns the sections that belong at the end of a recorded profile, as text. */
    public String toYaml(boolean withFlows) {
        if (profile == null) {
            return "";
        }
        return Stream.of(profile.toYaml().split("(?m)^(?=[a-z])", -1))
                .filter(section -> {
                    String key = section.substring(0, Math.max(0, section.indexOf(':')));
                    return !RECORDED_KEYS.contains(key)
                            || (withFlows && (key.equals("flows") || key.equals("bearers")));
                })
                .collect(Collectors.joining());
    }

    /** Returns the other profile with the sections of this one in place of its own. */
    public Profile applyTo(Profile other) {
        Profile merged = other;
        if (profile != null) {
            for (String key : profile.source().entries().keySet()) {
                merged = RECORDED_KEYS.contains(key) ? merged : merged.with(key, profile.section(key));
            }
        }
        return merged;
    }
}
