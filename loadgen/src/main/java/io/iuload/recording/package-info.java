/** What the ways of turning a recording into a load have in common. */
@NullMarked
package io.iuload.recording;

import org.jspecify.annotations.NullMarked;
