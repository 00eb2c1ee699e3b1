package io.iuload.flow;

import io.iuload.profile.Domain;
import io.iuload.profile.FlowOutline;
import io.iuload.profile.Profile;
import io.iuload.profile.Weights;
import java.util.List;

/**
 * A flow as it was understood: its steps in words, how long its UE is held on average, and after how long a steady
 * arrival of such flows has filled the RNC.
 */
public record FlowPlan(
        String name, Domain domain, double share, List<String> steps, double holdNanos, double settleNanos) {
    /** Of the flow at that position in the profile. */
    public static FlowPlan of(Profile profile, int index, Domain domain) {
        Profile.Flow flow = profile.flows().get(index);
        Weights weights = profile.weights();
        FlowOutline outline = flow.outline();
        return new FlowPlan(
                flow.name(),
                domain,
                weights == null ? 0 : weights.share(index),
                outline.describe(),
                outline.holdNanos(),
                outline.settleNanos());
    }
}
