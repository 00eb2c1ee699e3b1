package io.iuload.transport.link;

import com.sun.jna.Native;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The C library of 64-bit Linux, by JNA's direct mapping. */
final class LibC {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;
    static final int SOCK_STREAM = 1;
    static final int SOCK_RAW = 3;

    static {
        Native.register("c");
    }

    private LibC() {}

    /** Allocates native memory in the machine's byte order, which lives as long as the buffer. */
    static UnsafeBuffer allocate(int length) {
        return new UnsafeBuffer(ByteBuffer.allocateDirect(length));
    }

    static boolean canOpen(int type) {
        int socket = socket(AF_INET, type, SctpStack.IPPROTO_SCTP);
        return socket >= 0 && close(socket) == 0;
    }

    static native int socket(int family, int type, int protocol);

    static native int setsockopt(int socket, int level, int name, long value, int length);

    static native int getsockopt(int socket, int level, int name, long value, long length);

    static native int listen(int socket, int backlog);

    static native int accept4(int socket, long address, long length, int flags);

    static native int poll(long descriptors, long count, int timeout);

    static native long sendmsg(int socket, long message, int flags);

    static native long recvmsg(int socket, long message, int flags);

    static native int shutdown(int socket, int how);

    static native int close(int socket);

    static native String strerror(int error);
}
