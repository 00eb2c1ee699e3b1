/** Integrity protection and ciphering: the choice of algorithms, and the keys of each UE. */
@NullMarked
package io.iuload.rnc.security;

import org.jspecify.annotations.NullMarked;
