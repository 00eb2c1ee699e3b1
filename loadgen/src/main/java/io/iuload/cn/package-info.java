/**
 * The core network: MSC and SGSN. {@link io.iuload.cn.CoreNetwork} is the role that a worker drives, and {@link
 * io.iuload.cn.CoreAssembly} builds its parts and lists its procedures. Each procedure reads its own steps and timers
 * from the profile, adds its own columns to the tables, and registers for its own messages.
 */
@NullMarked
package io.iuload.cn;

import org.jspecify.annotations.NullMarked;
