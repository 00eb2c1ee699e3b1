package io.iuload.bench;

import io.iuload.transport.link.Link;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One end of a link between two users on the same thread. */
final class MemoryLink implements Link {
    private final UnsafeBuffer waiting = new UnsafeBuffer(new byte[1 << 16]);
    private final MemoryLink far;
    private int length;

    MemoryLink() {
        far = new MemoryLink(this);
    }

    private MemoryLink(MemoryLink far) {
        this.far = far;
    }

    MemoryLink far() {
        return far;
    }

    @Override
    public boolean offer(DirectBuffer buffer, int offset, int size) {
        if (far.length + size > far.waiting.capacity()) {
            return false;
        }
        far.waiting.putBytes(far.length, buffer, offset, size);
        far.length += size;
        return true;
    }

    @Override
    public int poll(Receiver receiver, int limit) {
        int count = 0;
        for (int at = 0; at < length; at += Link.lengthAt(waiting, at), count++) {
            receiver.onMessage(waiting, at, Link.lengthAt(waiting, at));
        }
        length = 0;
        return count;
    }
}
