package io.iuload.results.tally;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How far the flows of one kind got, by the numbers of their steps.
 *
 * @param cutOff the names of the steps that were next for a flow when the end of the run cut it short
 */
public record StepTally(BitSet reached, SortedMap<Integer, String> cutOff) {
    static StepTally empty() {
        return new StepTally(new BitSet(), new TreeMap<>());
    }

    void add(StepTally other) {
        reached.or(other.reached);
        cutOff.putAll(other.cutOff);
    }

    /** Returns the first step that no flow reached because the run ended. */
    public Optional<String> neverReached() {
        return cutOff.entrySet().stream()
                .filter(step -> !reached.get(step.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
