/** Flyweights that read SCCP and M3UA in place, for the stack and for captures alike. */
@NullMarked
package io.iuload.wire;

import org.jspecify.annotations.NullMarked;
