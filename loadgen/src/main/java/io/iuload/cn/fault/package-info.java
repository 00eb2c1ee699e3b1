/**
 * Messages that a profile changes or spoils on purpose, and error reports in both directions.
 */
@NullMarked
package io.iuload.cn.fault;

import org.jspecify.annotations.NullMarked;
