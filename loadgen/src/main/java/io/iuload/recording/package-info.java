/** Turns captures and counter exports into profiles, and plans their replay. */
@NullMarked
package io.iuload.recording;

import org.jspecify.annotations.NullMarked;
