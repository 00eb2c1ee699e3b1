/**
 * What a role sees of the signalling transport: connections, connectionless messages, and whether a peer can be reached.
 * SCCP over M3UA stands behind it, in the packages below this one.
 */
@NullMarked
package io.iuload.transport;

import org.jspecify.annotations.NullMarked;
