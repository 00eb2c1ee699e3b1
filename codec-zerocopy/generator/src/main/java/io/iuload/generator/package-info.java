/** Turns the RANAP schema into flyweight sources at build time: it parses, models and generates. It is not an API. */
@NullMarked
package io.iuload.generator;

import org.jspecify.annotations.NullMarked;
