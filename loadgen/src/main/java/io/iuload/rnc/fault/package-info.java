/**
 * Makes the simulated RNC break the rules that {@code break} names, to show that the core's checks fire. Most faults
 * edit, drop or add an outgoing message. A few wrap a handler or override {@link io.iuload.rnc.state.RncPolicy}.
 * Nothing here is on the path of an RNC that breaks no rule.
 */
@NullMarked
package io.iuload.rnc.fault;

import org.jspecify.annotations.NullMarked;
