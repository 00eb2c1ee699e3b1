/** Adds up and judges runs from their queues, and keeps the result of a capacity search. */
@NullMarked
package io.iuload.results;

import org.jspecify.annotations.NullMarked;
