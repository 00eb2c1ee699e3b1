package io.iuload.ue;

/** How far a UE's one call has got (TS 24.008, 5.1.2.1). */
enum CallState {
    IDLE,
    /** The UE has confirmed an incoming call, and alerts its user once there is a channel. */
    CONFIRMED,
    /** The UE is about to send Alerting. */
    TO_ALERT,
    RINGING,
    /** The UE has sent its Setup or its Connect. */
    ENGAGED;

    private static final CallState[] ALL = values();

    static CallState of(int ordinal) {
        return ALL[ordinal];
    }
}
