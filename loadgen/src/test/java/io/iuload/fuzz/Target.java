package io.iuload.fuzz;

import java.io.IOException;
import java.util.List;

/**
 * Gives one input to one of our parsers, in this process and without a socket. Whatever it throws is a finding, so it
 * catches the refusals that the commands turn into a message, and nothing else.
 */
interface Target {
    /** Returns whether the input was accepted. */
    boolean read(byte[] input) throws IOException;

    /** Sound inputs to start from. */
    List<byte[]> seeds() throws IOException;
}
