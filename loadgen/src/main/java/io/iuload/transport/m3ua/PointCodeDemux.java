package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.transport.link.Link;
import java.util.Arrays;
import java.util.Optional;
import org.agrona.DirectBuffer;

/** Shares one link among several signalling points of one thread. Each gets the DATA that is addressed to it. */
public final class PointCodeDemux {
    private final Link link;
    private final int[] pointCodes;
    private final Link.Receiver[] receivers;
    private final Link.Receiver dispatcher = this::dispatch;

    public PointCodeDemux(Link link, int[] pointCodes) {
        this.link = link;
        this.pointCodes = pointCodes.clone();
        receivers = new Link.Receiver[pointCodes.length];
        Arrays.fill(receivers, (Link.Receiver) (buffer, offset, length) -> {});
    }

    /** The place of a DATA message's destination among the point codes. What is for none goes to the first, which drops it. */
    public static int destination(int[] pointCodes, DirectBuffer buffer, int offset) {
        int wanted = buffer.getInt(offset + M3uaSendBuffer.DPC, BIG_ENDIAN);
        int index = pointCodes.length - 1;
        while (index > 0 && pointCodes[index] != wanted) {
            index--;
        }
        return index;
    }

    /** All must be polled, in their order. The last one reads for them all. */
    public Link branch(int index) {
        return new Link() {
            @Override
            public boolean offer(DirectBuffer buffer, int offset, int length) {
                return link.offer(buffer, offset, length);
            }

            @Override
            public int offerAll(DirectBuffer buffer, int offset, int length) {
                return link.offerAll(buffer, offset, length);
            }

            @Override
            public int poll(Receiver receiver, int limit) {
                receivers[index] = receiver;
                return index == receivers.length - 1 ? link.poll(dispatcher, limit) : 0;
            }

            @Override
            public boolean reportsRoutes() {
                return link.reportsRoutes();
            }

            @Override
            public long discarded() {
                return index == 0 ? link.discarded() : 0;
            }

            @Override
            public Optional<String> diagnosis(int localPointCode, int remotePointCode) {
                return link.diagnosis(localPointCode, remotePointCode);
            }

            @Override
            public void report(String event) {
                link.report(event);
            }

            @Override
            public boolean isCopy() {
                return link.isCopy();
            }

            @Override
            public boolean isShared() {
                return link.isShared();
            }
        };
    }

    private void dispatch(DirectBuffer buffer, int offset, int length) {
        receivers[destination(pointCodes, buffer, offset)].onMessage(buffer, offset, length);
    }
}
