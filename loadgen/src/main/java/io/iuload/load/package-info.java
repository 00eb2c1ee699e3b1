/** Workers, and the open model that tells them when flows arrive. */
@NullMarked
package io.iuload.load;

import org.jspecify.annotations.NullMarked;
