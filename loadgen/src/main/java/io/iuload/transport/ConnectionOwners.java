package io.iuload.transport;

import org.agrona.DirectBuffer;

/** Knows which worker a connection belongs to that the peer has opened, by its first PDU. */
public interface ConnectionOwners {
    int ANY_WORKER = -1;

    int workerOf(DirectBuffer pdu, int offset, int length);
}
