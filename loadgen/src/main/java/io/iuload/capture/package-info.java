/** Reads RANAP out of packet captures, and writes a run's messages as one. */
@NullMarked
package io.iuload.capture;

import org.jspecify.annotations.NullMarked;
