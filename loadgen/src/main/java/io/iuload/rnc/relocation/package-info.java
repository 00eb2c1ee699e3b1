/** SRNS relocation and handover to GSM, with the RNC as the source and as the target. */
@NullMarked
package io.iuload.rnc.relocation;

import org.jspecify.annotations.NullMarked;
