/** The commands. They, their options and their exit codes are the interface of this module; its classes are not. */
@NullMarked
package io.iuload.cli;

import org.jspecify.annotations.NullMarked;
