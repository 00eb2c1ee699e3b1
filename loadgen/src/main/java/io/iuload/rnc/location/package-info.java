/** The procedures that tell the core where a UE is, or that help the UE to find that out. */
@NullMarked
package io.iuload.rnc.location;

import org.jspecify.annotations.NullMarked;
