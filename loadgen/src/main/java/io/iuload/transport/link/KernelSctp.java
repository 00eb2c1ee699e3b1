package io.iuload.transport.link;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Linux's own SCTP, through the C library: the JDK's {@code SctpChannel} allocates for each message. */
final class KernelSctp implements SctpStack {
    private static final int NON_BLOCKING = 0x800;
    private static final int NO_SIGNAL = 0x4000;
    private static final int SO_REUSEADDR = 2;
    private static final int SO_ERROR = 4;
    private static final int POLLOUT = 4;
    private static final int BINDX_ADD = 100;
    private static final int CONNECTX = 110;
    private static final int SNDINFO = 2;
    private static final int EVENTS = 11;
    private static final int NOTIFICATION = 0x8000;
    private static final int ASSOC_CHANGE = 0x8001;
    private static final int RESTART = 2;
    private static final int[] OPTION_NUMBERS = {2, 3, 14};

    /** A msghdr, its one iovec, and a cmsghdr with an sctp_sndinfo. */
    private static final int VECTOR = 56;

    private static final int FLAGS = 48;
    private static final int CONTROL = VECTOR + 16;
    private static final int INFO = CONTROL + 16;

    private final UnsafeBuffer message = LibC.allocate(INFO + 16);
    private final UnsafeBuffer incoming = LibC.allocate(CONTROL);
    private final UnsafeBuffer scratch = LibC.allocate(16);

    KernelSctp() {
        message.putLong(16, message.addressOffset() + VECTOR);
        message.putLong(24, 1);
        message.putLong(32, message.addressOffset() + CONTROL);
        message.putLong(40, 32);
        message.putLong(CONTROL, 32);
        message.putInt(CONTROL + 8, IPPROTO_SCTP);
        message.putInt(CONTROL + 12, SNDINFO);
        message.putInt(INFO + 4, M3UA_PAYLOAD);
        incoming.putLong(16, incoming.addressOffset() + VECTOR);
        incoming.putLong(24, 1);
    }

    @Override
    public long socket(int family) {
        int socket = LibC.socket(family, LibC.SOCK_STREAM | NON_BLOCKING, IPPROTO_SCTP);
        if (socket >= 0) {
            scratch.putInt(0, 1);
            LibC.setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, scratch.addressOffset(), Integer.BYTES);
            // An sctp_event_subscribe has an octet for each kind of event, and the second is for the association.
            scratch.putByte(0, (byte) 0);
            scratch.putByte(1, (byte) 1);
            LibC.setsockopt(socket, IPPROTO_SCTP, EVENTS, scratch.addressOffset(), 2);
        }
        return socket;
    }

    @Override
    public int set(long socket, Setting setting, long value, int length) {
        return LibC.setsockopt((int) socket, IPPROTO_SCTP, OPTION_NUMBERS[setting.ordinal()], value, length);
    }

    @Override
    public int get(long socket, Setting setting, long value, long length) {
        return LibC.getsockopt((int) socket, IPPROTO_SCTP, OPTION_NUMBERS[setting.ordinal()], value, length);
    }

    @Override
    public int bind(long socket, long addresses, int count, int length) {
        return LibC.setsockopt((int) socket, IPPROTO_SCTP, BINDX_ADD, addresses, length);
    }

    @Override
    public int connect(long socket, long addresses, int count, int length) {
        return LibC.setsockopt((int) socket, IPPROTO_SCTP, CONNECTX, addresses, length);
    }

    @Override
    public int connectProgress(long socket) {
        scratch.putInt(0, (int) socket);
        scratch.putShort(4, (short) POLLOUT);
        if (LibC.poll(scratch.addressOffset(), 1, 0) <= 0) {
            return 0;
        }
        scratch.putInt(4, Integer.BYTES);
        LibC.getsockopt((int) socket, SOL_SOCKET, SO_ERROR, scratch.addressOffset(), scratch.addressOffset() + 4);
        return scratch.getInt(0) == 0 ? 1 : -scratch.getInt(0);
    }

    @Override
    public int listen(long socket) {
        return LibC.listen((int) socket, 16);
    }

    @Override
    public long accept(long socket) {
        return LibC.accept4((int) socket, 0, 0, NON_BLOCKING);
    }

    @Override
    public long send(long socket, int stream, long data, int length) {
        message.putLong(VECTOR, data);
        message.putLong(VECTOR + 8, length);
        message.putShort(INFO, (short) stream);
        return LibC.sendmsg((int) socket, message.addressOffset(), NO_SIGNAL);
    }

    @Override
    public long receive(long socket, long data, int length) {
        incoming.putLong(VECTOR, data);
        incoming.putLong(VECTOR + 8, length);
        return LibC.recvmsg((int) socket, incoming.addressOffset(), 0);
    }

    @Override
    public boolean wasNotification() {
        return (incoming.getInt(FLAGS) & NOTIFICATION) != 0;
    }

    @Override
    public boolean isRestart(DirectBuffer notification, int offset) {
        return notification.getChar(offset) == ASSOC_CHANGE
                && notification.getChar(offset + CHANGE_STATE_OFFSET) == RESTART;
    }

    @Override
    public void shutDown(long socket) {
        LibC.shutdown((int) socket, SHUT_WR);
    }

    @Override
    public void close(long socket) {
        scratch.putLong(0, 0);
        scratch.putInt(0, 1);
        LibC.setsockopt((int) socket, SOL_SOCKET, SO_LINGER, scratch.addressOffset(), Long.BYTES);
        LibC.close((int) socket);
    }
}
