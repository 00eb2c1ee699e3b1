/**
 * The core network: MSC and SGSN. {@link io.iuload.core.Core} holds the parts that all procedures use, and {@link
 * io.iuload.core.Procedures} lists the procedures. Each of those reads its own steps and timers from the profile, adds
 * its own columns to the tables, and registers for its own messages.
 */
@NullMarked
package io.iuload.core;

import org.jspecify.annotations.NullMarked;
