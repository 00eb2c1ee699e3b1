/**
 * The procedures that set up, change, release and ask about radio access bearers.
 */
@NullMarked
package io.iuload.cn.rab;

import org.jspecify.annotations.NullMarked;
