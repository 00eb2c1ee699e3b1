package io.iuload.rnc;

import io.iuload.load.Draws;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/** Reads {@code simulated-rnc}. What no procedure asks for is refused at the end. */
final class Settings {
    final Options options;
    final Options limits;

    private final Set<String> breakable = new TreeSet<>();
    private final List<Node> broken;
    private long key;

    Settings(Profile profile, int rncIndex) {
        options = profile.section("simulated-rnc").options();
        limits = options.get("limits", "").options();
        broken = options.get("break", "").items();
        key = Draws.derive(profile.seed(), -2L - rncIndex);
    }

    /** Something that happens in a share of the cases, and by default never. */
    BooleanSupplier chance(String name) {
        double share = options.get(name, "0").share();
        return () -> share > 0 && uniform() < share;
    }

    double uniform() {
        key = Draws.derive(key, 0);
        return Draws.uniform(key);
    }

    long timer(String name, String orElse) {
        return options.get(name, orElse).positiveDuration();
    }

    /** Whether the RNC is to break the rule that the core checks under this name. */
    boolean breaks(String rule) {
        breakable.add(rule);
        return broken.stream().anyMatch(node -> node.text().equalsIgnoreCase(rule));
    }

    Set<String> breakable() {
        return breakable;
    }

    void done() {
        options.done();
        limits.done();
        broken.forEach(node -> node.word("rule", breakable));
    }
}
