/** The run directory, the Chronicle Queue in it, and the summary that is computed from that queue. */
@NullMarked
package io.iuload.results;

import org.jspecify.annotations.NullMarked;
