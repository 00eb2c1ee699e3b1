package io.iuload.transport.link;

import static java.nio.ByteOrder.BIG_ENDIAN;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.net.DatagramSocket;
import java.util.Locale;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** SCTP in user space by libusrsctp, over raw IP or over UDP (RFC 6951). It is polled, and calls nothing back. */
final class UsrSctp implements SctpStack {
    private static final int[] OPTION_NUMBERS = {3, 4, 0x100};
    private static final int REMOTE_UDP_PORT = 36;
    private static final int BINDX_ADD = 0x8001;
    private static final int EVENT = 0x1E;
    private static final int NOTIFICATION = 0x2000;
    private static final int ASSOC_CHANGE = 1;
    private static final int RESTART = 3;
    private static final int RECEIVED_FLAGS = 12;
    private static final int WRITABLE = 2;
    private static final int FAILED = 4;
    private static final int SNDINFO_TYPE = 1;
    private static final int SNDINFO_LENGTH = 16;
    private static final int ENCAPSULATION_LENGTH = 136;
    private static final int ENOENT = 2;
    private static final int ECONNRESET = 104;
    private static final int ECONNREFUSED = 111;
    private static final int NOT_STARTED = -1;

    /** The library has one UDP port for the whole process, or 0. */
    private static int processUdpPort = NOT_STARTED;

    private final int remoteUdpPort;
    private final UnsafeBuffer info = LibC.allocate(SNDINFO_LENGTH);
    private final UnsafeBuffer scratch = LibC.allocate(256);

    /** Its functions, whose names here lack the prefix {@code usrsctp_} and have capitals for underscores. */
    private static final class Api {
        private Api() {}

        static native void init(short udpPort, long output, long debug);

        static native int sysctlSetSctpBlackhole(int value);

        static native int sysctlSetSctpNoCsumOnLoopback(int value);

        static native long socket(
                int family, int type, int protocol, long onReceive, long onSend, int threshold, long user);

        static native int setNonBlocking(long socket, int on);

        static native int setsockopt(long socket, int level, int name, long value, int length);

        static native int getsockopt(long socket, int level, int name, long value, long length);

        static native int bind(long socket, long address, int length);

        static native int bindx(long socket, long addresses, int count, int flags);

        static native int connectx(long socket, long addresses, int count, long association);

        static native int getEvents(long socket);

        static native int listen(long socket, int backlog);

        static native long accept(long socket, long address, long length);

        static native long sendv(
                long socket,
                long data,
                long length,
                long to,
                int count,
                long info,
                int infoLength,
                int infoType,
                int flags);

        static native long recvv(
                long socket,
                long data,
                long length,
                long from,
                long fromLength,
                long info,
                long infoLength,
                long infoType,
                long flags);

        static native int shutdown(long socket, int how);

        static native void close(long socket);
    }

    /** Ports of 0 mean raw IP. */
    UsrSctp(LinkUrl url) throws IOException {
        remoteUdpPort = url.listens() ? 0 : url.udpPort();
        start(url.udpPort() > 0, url.listens() ? url.udpPort() : url.localUdpPort());
        info.putInt(4, M3UA_PAYLOAD);
    }

    private static synchronized void start(boolean udp, int wantedPort) throws IOException {
        if (processUdpPort != NOT_STARTED) {
            if (udp && (processUdpPort == 0 || (wantedPort != 0 && wantedPort != processUdpPort))) {
                throw new IOException(
                        "libusrsctp has one UDP port for all links: give the sctp+udp link that listens first");
            }
            return;
        }
        com.sun.jna.FunctionMapper names = (library, method) ->
                "usrsctp_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        try {
            Native.register(
                    Api.class,
                    NativeLibrary.getInstance("libusrsctp.so.2", Map.of(Library.OPTION_FUNCTION_MAPPER, names)));
        } catch (UnsatisfiedLinkError e) {
            throw new IOException(
                    (udp ? "SCTP over UDP needs" : "this kernel has no SCTP: try 'modprobe sctp', or use")
                            + " libusrsctp; install the package libusrsctp2",
                    e);
        }
        int port = 0;
        if (udp) {
            // The library does not say when it cannot have its port.
            try (DatagramSocket probe = new DatagramSocket(wantedPort)) {
                port = probe.getLocalPort();
            }
        }
        Api.init((short) port, 0, 0);
        // As root it sees every SCTP packet of the host, and would abort the associations of others.
        Api.sysctlSetSctpBlackhole(2);
        Api.sysctlSetSctpNoCsumOnLoopback(0);
        processUdpPort = port;
    }

    @Override
    public long socket(int family) {
        long socket = nonBlocking(Api.socket(family, LibC.SOCK_STREAM, IPPROTO_SCTP, 0, 0, 0, 0));
        if (socket > 0) {
            // An sctp_event has the association, the kind of event, and whether it is wanted.
            scratch.putLong(0, 0);
            scratch.putShort(4, (short) ASSOC_CHANGE);
            scratch.putByte(6, (byte) 1);
            Api.setsockopt(socket, IPPROTO_SCTP, EVENT, scratch.addressOffset(), Long.BYTES);
        }
        if (socket > 0 && remoteUdpPort > 0) {
            scratch.setMemory(0, ENCAPSULATION_LENGTH, (byte) 0);
            scratch.putShort(0, (short) family);
            scratch.putShort(132, (short) remoteUdpPort, BIG_ENDIAN);
            Api.setsockopt(socket, IPPROTO_SCTP, REMOTE_UDP_PORT, scratch.addressOffset(), ENCAPSULATION_LENGTH);
        }
        return socket;
    }

    private static long nonBlocking(long socket) {
        return socket == 0 || Api.setNonBlocking(socket, 1) < 0 ? -1 : socket;
    }

    @Override
    public int set(long socket, Setting setting, long value, int length) {
        return Api.setsockopt(socket, IPPROTO_SCTP, OPTION_NUMBERS[setting.ordinal()], value, length);
    }

    @Override
    public int get(long socket, Setting setting, long value, long length) {
        return Api.getsockopt(socket, IPPROTO_SCTP, OPTION_NUMBERS[setting.ordinal()], value, length);
    }

    @Override
    public int bind(long socket, long addresses, int count, int length) {
        int each = length / count;
        int result = Api.bind(socket, addresses, each);
        return result < 0 || count == 1 ? result : Api.bindx(socket, addresses + each, count - 1, BINDX_ADD);
    }

    @Override
    public int connect(long socket, long addresses, int count, int length) {
        return Api.connectx(socket, addresses, count, 0);
    }

    /** A socket that was refused is also writable, so the error comes first. */
    @Override
    public int connectProgress(long socket) {
        int events = Api.getEvents(socket);
        if ((events & FAILED) != 0) {
            // The error comes after the notification of it.
            long count;
            do {
                count = receive(socket, scratch.addressOffset() + 128, 128);
            } while (count > 0);
            return count < 0 && error() != EAGAIN ? -error() : -ECONNREFUSED;
        }
        return (events & WRITABLE) != 0 ? 1 : 0;
    }

    @Override
    public int listen(long socket) {
        return Api.listen(socket, 16);
    }

    @Override
    public long accept(long socket) {
        return nonBlocking(Api.accept(socket, 0, 0));
    }

    @Override
    public long send(long socket, int stream, long data, int length) {
        info.putShort(0, (short) stream);
        return Api.sendv(socket, data, length, 0, 0, info.addressOffset(), SNDINFO_LENGTH, SNDINFO_TYPE, 0);
    }

    @Override
    public long receive(long socket, long data, int length) {
        long results = scratch.addressOffset();
        scratch.setMemory(0, 16, (byte) 0);
        return Api.recvv(
                socket, data, length, 0, results, results + 16, results + 4, results + 8, results + RECEIVED_FLAGS);
    }

    @Override
    public boolean wasNotification() {
        return (scratch.getInt(RECEIVED_FLAGS) & NOTIFICATION) != 0;
    }

    @Override
    public boolean isRestart(DirectBuffer notification, int offset) {
        return notification.getChar(offset) == ASSOC_CHANGE
                && notification.getChar(offset + CHANGE_STATE_OFFSET) == RESTART;
    }

    /** An association that the peer has aborted is no longer there, which the library reports as a missing file. */
    @Override
    public int error() {
        int error = Native.getLastError();
        return error == ENOENT ? ECONNRESET : error;
    }

    @Override
    public void shutDown(long socket) {
        Api.shutdown(socket, SHUT_WR);
    }

    @Override
    public void close(long socket) {
        scratch.putLong(0, 0);
        scratch.putInt(0, 1);
        Api.setsockopt(socket, SOL_SOCKET, SO_LINGER, scratch.addressOffset(), Long.BYTES);
        Api.close(socket);
    }
}
