/** Transports that carry whole M3UA messages. */
@NullMarked
package io.iuload.link;

import org.jspecify.annotations.NullMarked;
