package io.iuload.profile;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the keys of one map. It remembers which were asked for, so that {@link #refuseUnknownKeys()} can refuse the others. */
public final class Options {
    private final YamlNode node;
    private final Map<String, YamlNode.Entry> entries;
    private final Set<String> asked = new LinkedHashSet<>();

    Options(YamlNode node) {
        this.node = node;
        entries = node.entries();
    }

    public YamlNode node() {
        return node;
    }

    public Optional<YamlNode> find(String key) {
        asked.add(key);
        return Optional.ofNullable(entries.get(key)).map(YamlNode.Entry::value);
    }

    public YamlNode get(String key, String orElse) {
        return find(key).orElseGet(() -> node.derive(orElse));
    }

    public YamlNode get(String key) {
        return find(key).orElseThrow(() -> missing(key));
    }

    /** A key that is missing has often been misspelt or given another tool's name, and then that is the place to show. */
    private ProfileException missing(String key) {
        String missing = "\"" + key + "\" is missing";
        List<YamlNode> unasked = entries.values().stream()
                .map(YamlNode.Entry::key)
                .filter(given -> !asked.contains(given.text()))
                .toList();
        for (YamlNode given : unasked) {
            if (Suggestions.isMisspelt(given.text(), key)) {
                return given.error(Suggestions.describeUnknown("key", given.text(), List.of(key)));
            }
        }
        for (YamlNode given : unasked) {
            // It may be a valid key that has not been read yet, so it is not called unknown.
            if (Synonyms.ourWordsFor(given.text()).contains(key)) {
                return given.error(missing + ". Did you mean \"" + key + "\" in place of "
                        + Suggestions.quoted(given.text()) + "?");
            }
        }
        return node.error(missing);
    }

    /** Names keys that will be read later, so that a wrong one can be refused first. */
    public Options only(String... keys) {
        asked.addAll(List.of(keys));
        refuseUnknownKeys();
        return this;
    }

    public boolean flag(String key, boolean orElse) {
        return find(key).map(YamlNode::bool).orElse(orElse);
    }

    public void refuseUnknownKeys() {
        unasked().ifPresent(key -> {
            throw key.unknown("key", asked);
        });
    }

    Optional<YamlNode> unasked() {
        return entries.values().stream()
                .map(YamlNode.Entry::key)
                .filter(key -> !asked.contains(key.text()))
                .findFirst();
    }
}
