/** The procedures that look after the interface itself: resets, overload, error reports and traces. */
@NullMarked
package io.iuload.rnc.management;

import org.jspecify.annotations.NullMarked;
