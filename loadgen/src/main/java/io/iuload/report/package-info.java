/** A summary as text or as JSON. */
@NullMarked
package io.iuload.report;

import org.jspecify.annotations.NullMarked;
