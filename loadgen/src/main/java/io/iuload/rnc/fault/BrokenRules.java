package io.iuload.rnc.fault;

import io.iuload.profile.YamlNode;
import io.iuload.rnc.state.RncSettings;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The rules that the setting {@code break} names. It learns the valid names from the questions that it is asked. */
final class BrokenRules {
    private final List<YamlNode> named;
    private final Set<String> breakable = new TreeSet<>();

    BrokenRules(RncSettings settings) {
        named = settings.options().get("break", "").items();
    }

    boolean isEmpty() {
        return named.isEmpty();
    }
    /** Returns whether the RNC is to break the rule that the core checks under this name. */
    boolean breaks(String rule) {
        breakable.add(rule);
        return named.stream().anyMatch(node -> node.text().equalsIgnoreCase(rule));
    }

    Set<String> breakable() {
        return breakable;
    }

    void refuseUnknownNames() {
        named.forEach(node -> node.word("rule", breakable));
    }
}
