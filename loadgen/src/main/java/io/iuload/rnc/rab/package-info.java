/** Radio access bearers: their assignment, the resources that they take, their queue, and the RNC's requests about them. */
@NullMarked
package io.iuload.rnc.rab;

import org.jspecify.annotations.NullMarked;
