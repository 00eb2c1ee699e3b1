/** Takes what the core sends, and what a cue or a timer starts, to the procedure that has registered for it. */
@NullMarked
package io.iuload.rnc.dispatch;

import org.jspecify.annotations.NullMarked;
