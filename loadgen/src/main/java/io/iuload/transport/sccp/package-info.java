/** The Signalling Connection Control Part (ITU-T Q.711 to Q.714), classes 0 and 2. */
@NullMarked
package io.iuload.transport.sccp;

import org.jspecify.annotations.NullMarked;
