package io.iuload.transport.m3ua;

/** What M3UA tells SCCP of a route, as MTP's primitives do (RFC 4666, 1.6.1). */
public enum RouteStatus {
    /** MTP-PAUSE: nothing gets through, and the peer may have lost all that it knew. */
    UNAVAILABLE,
    /** MTP-RESUME. */
    AVAILABLE,
    /** MTP-STATUS: messages reach the signalling point, but its SCCP does not take them. */
    SCCP_UNAVAILABLE;

    static final RouteStatus[] ALL = values();
}
