/**
 * The core network: MSC and SGSN. {@link io.iuload.cn.CoreNetwork} holds the parts that all procedures use, and {@link
 * io.iuload.cn.Procedures} lists the procedures. Each of those reads its own steps and timers from the profile, adds
 * its own columns to the tables, and registers for its own messages.
 */
@NullMarked
package io.iuload.cn;

import org.jspecify.annotations.NullMarked;
