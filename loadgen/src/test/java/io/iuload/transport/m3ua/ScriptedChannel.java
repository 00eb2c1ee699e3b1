package io.iuload.transport.m3ua;

import io.iuload.transport.link.Channel;
import io.iuload.transport.link.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A channel whose peer is a test. What was sent to the peer is kept as "stream:hex". */
public final class ScriptedChannel implements Channel {
    public final List<String> sent = new ArrayList<>();
    public final Deque<String> coming = new ArrayDeque<>();
    public boolean full;
    public int restarts;

    private State state = State.OPEN;

    public static String hex(DirectBuffer buffer, int offset, int length) {
        byte[] octets = new byte[length];
        buffer.getBytes(offset, octets);
        return HexFormat.of().formatHex(octets);
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public String closeReason() {
        return "gone";
    }

    @Override
    public int streams() {
        return 5;
    }

    @Override
    public int restarts() {
        return restarts;
    }

    @Override
    public boolean offer(int stream, DirectBuffer buffer, int offset, int length) {
        return !full && sent.add(stream + ":" + hex(buffer, offset, length));
    }

    @Override
    public int poll(Link.Receiver receiver, int limit) {
        int count = 0;
        for (; count < limit && !coming.isEmpty(); count++) {
            byte[] message = HexFormat.of().parseHex(coming.remove());
            receiver.onMessage(new UnsafeBuffer(message), 0, message.length);
        }
        return count;
    }

    @Override
    public void close() {
        state = State.CLOSED;
    }
}
