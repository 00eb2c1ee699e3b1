/** Transports that carry whole M3UA messages. */
@NullMarked
package io.iuload.transport.link;

import org.jspecify.annotations.NullMarked;
