/** What both ends of the Iu interface need above SCCP. Code only: the two roles share no state. */
@NullMarked
package io.iuload.iu;

import org.jspecify.annotations.NullMarked;
