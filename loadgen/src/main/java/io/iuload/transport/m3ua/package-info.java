/** MTP3 User Adaptation (RFC 4666). */
@NullMarked
package io.iuload.transport.m3ua;

import org.jspecify.annotations.NullMarked;
