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

/** A profile that lends a recording what no recording knows: the network, identities, timers and thresholds. */
public final class Base {
    public static final Base NONE = new Base(null, false);

    private static final Set<String> NOT_LENT =
            Set.of("version", "name", "flows", "bearers", "load", "drain", "max-ues", "seed");

    private final @Nullable Profile profile;
    private final boolean hasFlows;

    private Base(@Nullable Profile profile, boolean hasFlows) {
        this.profile = profile;
        this.hasFlows = hasFlows;
    }

    /** It need not have flows. */
    public static Base read(Path file) throws IOException {
        try {
            return new Base(Profile.read(file, Profile.Overrides.NONE), true);
        } catch (ProfileException e) {
            // Any other mistake is met again here.
            return new Base(Profile.readForRnc(file, Profile.Overrides.NONE), false);
        }
    }

    /** Those that the load can start. */
    List<String> flows() {
        return profile == null || !hasFlows
                ? List.of()
                : profile.flows().stream()
                        .filter(flow -> !flow.answers())
                        .map(Profile.Flow::name)
                        .toList();
    }

    /** Its sections as text, to end a profile with. */
    String yaml(boolean withFlows) {
        if (profile == null) {
            return "";
        }
        return Stream.of(profile.toYaml().split("(?m)^(?=[a-z])", -1))
                .filter(section -> {
                    String key = section.substring(0, Math.max(0, section.indexOf(':')));
                    return !NOT_LENT.contains(key) || (withFlows && (key.equals("flows") || key.equals("bearers")));
                })
                .collect(Collectors.joining());
    }

    /** Its sections replace the other profile's. */
    public Profile lendTo(Profile other) {
        Profile lent = other;
        if (profile != null) {
            for (String key : profile.source().entries().keySet()) {
                lent = NOT_LENT.contains(key) ? lent : lent.with(key, profile.section(key));
            }
        }
        return lent;
    }
}
