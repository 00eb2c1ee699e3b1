/** Wires one run: workers, simulated RNCs, links, warm-up and the recorder. */
@NullMarked
package io.iuload.run;

import org.jspecify.annotations.NullMarked;
