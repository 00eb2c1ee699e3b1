package io.iuload.core;

import io.iuload.profile.Domain;
import java.util.List;

/** A flow as it was understood: its steps in words, and how long its UE is held on average. */
public record FlowPlan(String name, Domain domain, double share, List<String> steps, double holdNanos) {}
