package io.iuload.profile;

import java.util.Collection;
import java.util.List;

/** Reads {@code checks}: by which release the peer is judged, and which of its breaches are not counted. */
public final class Checks {
    static final String SECTION = "checks";

    private static final int EARLIEST_RELEASE = 4;
    private static final int LATEST_RELEASE = 16;

    private final boolean release4;
    private final List<YamlNode> off;

    public Checks(Profile profile) {
        Options options = profile.section(SECTION).options().only("release", "off");
        release4 = options.find("release")
                .filter(node -> node.integer(EARLIEST_RELEASE, LATEST_RELEASE) == EARLIEST_RELEASE)
                .isPresent();
        off = options.get("off", "").items();
    }

    /** Returns whether what Release 4 forbids is a breach, even if V16.0.0 allows it. */
    public boolean isRelease4() {
        return release4;
    }

    public boolean isOn(String check) {
        return off.stream().noneMatch(node -> node.text().equalsIgnoreCase(check));
    }

    /** Refuses a name that is not among the checks of the role. */
    public void requireKnown(Collection<String> checks) {
        off.forEach(node -> node.word("check", checks));
    }
}
