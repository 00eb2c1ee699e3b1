/**
 * The procedures that open, secure, use and release a UE's signalling connection.
 */
@NullMarked
package io.iuload.cn.connection;

import org.jspecify.annotations.NullMarked;
