/**
 * The simulated RNC. {@link io.iuload.rnc.Rnc} holds the parts that all procedures use, and lists the procedures. Each
 * reads its own settings, adds its own columns to the tables, and registers for its own messages and cues.
 */
@NullMarked
package io.iuload.rnc;

import org.jspecify.annotations.NullMarked;
