/**
 * The simulated RNC. {@link io.iuload.rnc.Rnc} puts one together and polls it, and {@link io.iuload.rnc.RncProcedures}
 * lists its procedures. Those behave as the standard asks; all deliberate rule-breaking is in {@code fault}.
 */
@NullMarked
package io.iuload.rnc;

import org.jspecify.annotations.NullMarked;
