/** Plans the replay of a capture or a profile, at a chosen speed and scale. */
@NullMarked
package io.iuload.recording.replay;

import org.jspecify.annotations.NullMarked;
