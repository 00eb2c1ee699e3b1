/** Packet captures of a run's messages. */
@NullMarked
package io.iuload.capture;

import org.jspecify.annotations.NullMarked;
