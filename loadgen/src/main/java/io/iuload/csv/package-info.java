/** Tables as spreadsheets and management systems save them. */
@NullMarked
package io.iuload.csv;

import org.jspecify.annotations.NullMarked;
