/** The search for the highest rate at which the thresholds hold. */
@NullMarked
package io.iuload.capacity;

import org.jspecify.annotations.NullMarked;
