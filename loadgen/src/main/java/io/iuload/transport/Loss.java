package io.iuload.transport;

/** Why a PDU that a role handed over never left. */
public enum Loss {
    /** The backlog, or the room for PDUs that await a confirmation, was full. */
    LINK_FULL,
    /** No link reached the peer. */
    LINK_DOWN,
    /** Its connection ended before it could go, as when the peer never confirms that. */
    CONNECTION_ENDED,
    /** It was longer than a connectionless message can be. */
    TOO_LONG
}
