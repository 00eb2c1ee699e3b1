/**
 * Encodes and decodes RANAP (3GPP TS 25.413 V16.0.0) in aligned PER. Start at {@link io.iuload.ranap.RanapPduDecoder}
 * and {@link io.iuload.ranap.RanapPduEncoder}.
 *
 * <p>A flyweight is reused for every message and belongs to one thread. Those inside a message or an IE are made on
 * first use and kept, and working space grows to the largest PDU seen. Past that, only {@code toString} and JER
 * allocate.
 */
@NullMarked
package io.iuload.ranap;

import org.jspecify.annotations.NullMarked;
