package io.iuload.transport.link;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** SCTP by the kernel where it has it, and otherwise by libusrsctp. */
final class SctpEndpoint implements Endpoint {
    private static final int NONE = -1;

    private final LinkUrl url;
    private final SctpStack stack;
    private final int family;
    private final UnsafeBuffer memory = LibC.allocate(1024);
    private final ClosingChannels closing = new ClosingChannels();
    private long server = NONE;

    SctpEndpoint(LinkUrl url) throws IOException {
        this.url = url;
        boolean raw = url.scheme().equals("sctp");
        if (raw && LibC.canOpen(LibC.SOCK_STREAM)) {
            stack = new KernelSctp();
        } else if (raw && !LibC.canOpen(LibC.SOCK_RAW)) {
            throw new IOException(
                    "this kernel has no SCTP, and libusrsctp over raw IP needs root or CAP_NET_RAW: try 'modprobe sctp', or use sctp+udp://");
        } else {
            stack = new UsrSctp(url);
        }
        family = url.address().getAddress().getAddress().length == 4 ? LibC.AF_INET : LibC.AF_INET6;
        if (url.listens()) {
            server = socket(url.addresses());
            check(stack.listen(server), server);
        }
    }

    @Override
    public @Nullable Channel open() throws IOException {
        if (url.listens()) {
            closing.poll();
            long accepted = stack.accept(server);
            return accepted < 0 ? null : new SctpChannel(stack, setNoDelay(accepted), closing);
        }
        closing.releaseAll();
        long socket = socket(url.local());
        int length = packAddresses(url.addresses());
        if (stack.connect(socket, memory.addressOffset(), url.addresses().size(), length) < 0
                && stack.error() != SctpStack.EINPROGRESS) {
            check(-1, socket);
        }
        return new SctpChannel(stack, socket, closing);
    }

    private long socket(List<InetSocketAddress> local) throws IOException {
        long socket = stack.socket(family);
        check(socket, NONE);
        memory.putLong(0, 0);
        memory.putShort(0, (short) url.streams());
        memory.putShort(2, (short) 1024);
        check(stack.set(socket, SctpStack.Setting.INIT, memory.addressOffset(), Long.BYTES), socket);
        if (!local.isEmpty()) {
            int length = packAddresses(local);
            check(stack.bind(socket, memory.addressOffset(), local.size(), length), socket);
        }
        return setNoDelay(socket);
    }

    private long setNoDelay(long socket) throws IOException {
        memory.putInt(0, 1);
        check(stack.set(socket, SctpStack.Setting.NO_DELAY, memory.addressOffset(), Integer.BYTES), socket);
        return socket;
    }

    /** Writes the addresses one after another as sockaddr_in or sockaddr_in6, and returns their length. */
    private int packAddresses(List<InetSocketAddress> addresses) {
        memory.setMemory(0, memory.capacity(), (byte) 0);
        int at = 0;
        for (InetSocketAddress address : addresses) {
            byte[] octets = address.getAddress().getAddress();
            boolean v4 = octets.length == 4;
            memory.putShort(at, (short) (v4 ? LibC.AF_INET : LibC.AF_INET6));
            memory.putShort(at + 2, (short) address.getPort(), BIG_ENDIAN);
            memory.putBytes(at + (v4 ? 4 : 8), octets);
            at += v4 ? 16 : 28;
        }
        return at;
    }

    private void check(long result, long socket) throws IOException {
        if (result < 0) {
            IOException error = new IOException(LibC.strerror(stack.error()));
            if (socket != NONE) {
                stack.close(socket);
            }
            throw error;
        }
    }

    @Override
    public void stopListening() {
        if (server != NONE) {
            stack.close(server);
            server = NONE;
        }
    }

    @Override
    public void close() {
        stopListening();
        closing.await();
    }
}
