package io.iuload.capture;

import org.jspecify.annotations.Nullable;

/** A signalling connection in a capture. Of one that was open before the capture began, each direction is one. */
public final class Connection {
    /** For the listener's own use. */
    public @Nullable Object attachment;

    final boolean iuh;
    final boolean cut;

    /** The local references of the end that asked for it and of the other, as keys of the open connections. */
    long callerKey;

    long calledKey;
    int subsystem;
    long lastNanos;
    boolean confirmed;
    boolean counted;
    byte @Nullable [] toCaller;
    byte @Nullable [] toCalled;

    Connection(boolean iuh, boolean cut) {
        this.iuh = iuh;
        this.cut = cut;
    }

    public boolean isIuh() {
        return iuh;
    }

    /** Whether the capture lacks its beginning. */
    public boolean isCut() {
        return cut;
    }
}
