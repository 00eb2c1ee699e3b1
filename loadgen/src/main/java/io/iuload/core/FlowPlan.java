package io.iuload.core;

import io.iuload.profile.Domain;
import java.util.List;

/**
 * A flow as it was understood: its steps in words, how long its UE is held on average, and after how long a steady
 * arrival of such flows has filled the RNC.
 */
public record FlowPlan(
        String name, Domain domain, double share, List<String> steps, double holdNanos, double settleNanos) {}
