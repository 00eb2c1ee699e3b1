/** Turns the RANAP schema into flyweight sources at build time: parse, model, generate. Not an API. */
@NullMarked
package io.iuload.generator;

import org.jspecify.annotations.NullMarked;
