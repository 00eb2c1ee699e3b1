/** Writes a summary as text, JSON, CSV, HTML or JUnit XML, compares two runs, and serves live metrics. */
@NullMarked
package io.iuload.report;

import org.jspecify.annotations.NullMarked;
