/**
 * The procedures that ask where a UE is.
 */
@NullMarked
package io.iuload.cn.location;

import org.jspecify.annotations.NullMarked;
