package io.iuload.iu;

import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;

/** Changes that were proposed for TS 25.413 and not published. They have no numbers until a profile gives them. */
public record Proposals(int rohcContextIe, int reestablishmentFailureCause) {
    public static final int OFF = -1;

    public static Proposals parse(YamlNode node) {
        Options options = node.options().only("rohc-context-ie", "reestablishment-failure-cause");
        return new Proposals(
                options.find("rohc-context-ie").map(id -> id.integer(0, 65535)).orElse(OFF),
                options.find("reestablishment-failure-cause")
                        .map(Causes::parseRanap)
                        .orElse(OFF));
    }
}
