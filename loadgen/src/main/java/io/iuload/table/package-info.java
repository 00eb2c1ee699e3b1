/** Flat tables of primitives, and the lists, timers and identifiers that are threaded through their rows. */
@NullMarked
package io.iuload.table;

import org.jspecify.annotations.NullMarked;
