/** The run directory, and the entries of the Chronicle Queue in it. */
@NullMarked
package io.iuload.results.queue;

import org.jspecify.annotations.NullMarked;
