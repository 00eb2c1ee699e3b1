package io.iuload.ue;

/**
 * Something that a UE asks of the network and waits for. For some, the release of the connection is the answer.
 *
 * @param number its place among those that are waited for
 * @param index its place in the catalog
 */
record Procedure(int number, int index, long timeout, boolean endsWithRelease) {}
