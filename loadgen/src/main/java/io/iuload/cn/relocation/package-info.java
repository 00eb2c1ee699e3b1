/**
 * Relocation, towards the source RNC and towards the target.
 */
@NullMarked
package io.iuload.cn.relocation;

import org.jspecify.annotations.NullMarked;
