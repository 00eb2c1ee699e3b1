package io.iuload.flow;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.FlowOutline;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The steps that a role's flows can have, by name. It is the one list of them. */
public final class StepRegistry<P> {
    /** The main option is the one that may be given alone, as in {@code rab-setup: hspa}. It is empty if there is none. */
    public record Kind<P>(String mainOption, P parser) {}

    private final Map<String, Kind<P>> kinds = new HashMap<>();

    public void add(String name, String mainOption, P parser) {
        if (FlowOutline.CONTROL_STEPS.contains(name)
                || kinds.putIfAbsent(name, new Kind<>(mainOption, parser)) != null) {
            throw new IllegalStateException("the step " + name + " is registered twice");
        }
    }

    /** Throws {@link ProfileException}, with a suggestion, if there is no such step. */
    public Kind<P> find(FlowOutline.Named step) {
        Set<String> names = new TreeSet<>(kinds.keySet());
        names.addAll(FlowOutline.CONTROL_STEPS);
        return requireNonNull(kinds.get(step.name().word("step", names)));
    }
}
