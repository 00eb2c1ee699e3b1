package io.iuload.cn;

import io.iuload.flow.FlowPlan;
import java.util.BitSet;
import java.util.List;

/** A compiled flow: the UE's counter runs through its steps. A tolerated cause ends it early, as a success. */
record Program(FlowPlan plan, List<Step> steps, BitSet tolerated) {}
