/** Counts and histograms by name, which add up over workers, intervals and runs. */
@NullMarked
package io.iuload.results.tally;

import org.jspecify.annotations.NullMarked;
