/**
 * The core's tables: UEs, their connections and RABs, and the subscribers.
 */
@NullMarked
package io.iuload.cn.state;

import org.jspecify.annotations.NullMarked;
