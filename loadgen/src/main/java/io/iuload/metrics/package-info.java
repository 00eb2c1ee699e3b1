/** What a worker counts and times in one interval, and how it hands that to the recorder. */
@NullMarked
package io.iuload.metrics;

import org.jspecify.annotations.NullMarked;
