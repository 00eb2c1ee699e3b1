/**
 * What every procedure of the core is made with: its steps, its messages in and out, and its checks.
 */
@NullMarked
package io.iuload.cn.signalling;

import org.jspecify.annotations.NullMarked;
