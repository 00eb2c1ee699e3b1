/**
 * The core's end of TS 24.008, for profiles with subscribers.
 */
@NullMarked
package io.iuload.cn.nas;

import org.jspecify.annotations.NullMarked;
