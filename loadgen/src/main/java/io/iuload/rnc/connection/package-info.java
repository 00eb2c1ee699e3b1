/** How a UE comes to have a signalling connection, carries NAS over it, and loses it. */
@NullMarked
package io.iuload.rnc.connection;

import org.jspecify.annotations.NullMarked;
