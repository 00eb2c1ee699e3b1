/** Reads the counters that a network's management system exports, and writes them as a profile. */
@NullMarked
package io.iuload.recording.counters;

import org.jspecify.annotations.NullMarked;
