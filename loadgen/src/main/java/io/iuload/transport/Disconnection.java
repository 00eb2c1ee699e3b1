package io.iuload.transport;

/** Why a connection has ended against its user's will. */
public enum Disconnection {
    REFUSED,
    /** The peer has released it, reported an error on it, or fallen silent. */
    RELEASED,
    NOT_CONFIRMED,
    LINK_FULL,
    LINK_DOWN
}
