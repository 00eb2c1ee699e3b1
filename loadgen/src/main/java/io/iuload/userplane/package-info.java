/** What it takes for an RNC to finish setting up a RAB: Iu UP initialisation and GTP-U echo. No media. */
@NullMarked
package io.iuload.userplane;

import org.jspecify.annotations.NullMarked;
