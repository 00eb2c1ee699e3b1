/** Groups the connections of a capture by their steps, and writes them as a profile. */
@NullMarked
package io.iuload.recording.capture;

import org.jspecify.annotations.NullMarked;
