package io.iuload.capture;

import org.agrona.DirectBuffer;

/** Sees each M3UA message as it crosses a link. It is called on the thread that owns the link. */
public interface Tap {
    Tap NONE = (sent, buffer, offset, length) -> {};

    void record(boolean sent, DirectBuffer buffer, int offset, int length);
}
