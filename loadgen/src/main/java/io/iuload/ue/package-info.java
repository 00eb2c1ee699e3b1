/**
 * The RNC that drives: UEs with USIMs that register, call and open PDP contexts at the profile's load, and answer
 * paging. What they wait for is the core's response time.
 */
@NullMarked
package io.iuload.ue;

import org.jspecify.annotations.NullMarked;
