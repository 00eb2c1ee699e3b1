package io.iuload.capture;

import org.jspecify.annotations.Nullable;

/**
 * A signalling connection in a capture. If it was open before the capture began, each of its directions counts as one.
 */
public final class CapturedConnection {
    /** The listener may keep its own state of the connection here. */
    public @Nullable Object attachment;

    final boolean iuh;
    final boolean startMissing;

    /** This and the next are the local references of the two ends, as keys of {@link OpenConnections}. */
    long callerKey;

    long calledKey;
    int subsystem;
    long lastMessageNanos;
    boolean confirmed;
    boolean countedAsCut;
    byte @Nullable [] segmentsToCaller;
    byte @Nullable [] segmentsToCalled;

    CapturedConnection(boolean iuh, boolean startMissing) {
        this.iuh = iuh;
        this.startMissing = startMissing;
    }

    public boolean isIuh() {
        return iuh;
    }

    /** Returns whether the connection was opened before the capture began. */
    public boolean isStartMissing() {
        return startMissing;
    }
}
