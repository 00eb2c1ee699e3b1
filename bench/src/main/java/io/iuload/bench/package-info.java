/** JMH benchmarks. docs/performance.md gives their method and their figures. */
@NullMarked
package io.iuload.bench;

import org.jspecify.annotations.NullMarked;
