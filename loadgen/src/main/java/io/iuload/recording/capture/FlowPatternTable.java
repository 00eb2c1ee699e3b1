package io.iuload.recording.capture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the pattern of each connection, and keeps the number of patterns bounded. */
final class FlowPatternTable {
    /** Beyond this many patterns, connections are simplified. There are never more than three times as many. */
    static final int MAX_EXACT_PATTERNS = 1000;

    private final List<FlowPattern> patterns = new ArrayList<>();
    private final Map<FlowPattern.Key, FlowPattern> byKey = new HashMap<>();
    private final Map<FlowPattern.Key, FlowPattern> byKeyWithoutNasSizes = new HashMap<>();
    private long simplifiedConnections;

    List<FlowPattern> patterns() {
        return Collections.unmodifiableList(patterns);
    }

    long simplifiedConnections() {
        return simplifiedConnections;
    }

    /** Once there are too many patterns, a new one does without its exact NAS sizes, and then without its NAS. */
    @Nullable
    FlowPattern patternOf(UeHistory history) {
        FlowPattern.Key key = new FlowPattern.Key(history.domain, history.stepList());
        FlowPattern pattern = byKey.get(key);
        if (pattern != null || patterns.size() < MAX_EXACT_PATTERNS) {
            return pattern != null ? pattern : create(key);
        }
        pattern = byKeyWithoutNasSizes.get(key.withoutNasSizes());
        if (pattern == null && patterns.size() < 2 * MAX_EXACT_PATTERNS) {
            return create(key);
        }
        if (pattern == null) {
            history.removeAll(StepKind::isNas);
            key = new FlowPattern.Key(history.domain, history.stepList());
            pattern =
                    byKey.containsKey(key) || patterns.size() == 3 * MAX_EXACT_PATTERNS ? byKey.get(key) : create(key);
        }
        simplifiedConnections += pattern == null ? 0 : 1;
        return pattern;
    }

    private FlowPattern create(FlowPattern.Key key) {
        FlowPattern pattern = new FlowPattern(patterns.size(), key);
        patterns.add(pattern);
        byKey.put(key, pattern);
        byKeyWithoutNasSizes.putIfAbsent(key.withoutNasSizes(), pattern);
        return pattern;
    }
}
