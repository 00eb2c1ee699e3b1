/** Traffic profiles: immutable records, and a parser whose errors name file, line and column. */
@NullMarked
package io.iuload.profile;

import org.jspecify.annotations.NullMarked;
