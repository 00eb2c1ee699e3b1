/** The few messages between core and UE (TS 24.008) that it takes to open and steer a connection. */
@NullMarked
package io.iuload.nas;

import org.jspecify.annotations.NullMarked;
