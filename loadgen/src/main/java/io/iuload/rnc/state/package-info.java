/** What the procedures of a simulated RNC share: its settings, its UEs with their connections, and their RABs. */
@NullMarked
package io.iuload.rnc.state;

import org.jspecify.annotations.NullMarked;
