/**
 * The connectionless procedures that manage the interface.
 */
@NullMarked
package io.iuload.cn.management;

import org.jspecify.annotations.NullMarked;
