package io.iuload.transport.link;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.nio.ByteOrder;
import org.agrona.DirectBuffer;

/**
 * The socket calls of an SCTP implementation. A socket is a descriptor or a pointer, memory is passed by address so
 * that nothing is allocated, and a negative result means that {@link #error()} has the reason.
 */
interface SctpStack {
    int IPPROTO_SCTP = 132;
    int EAGAIN = 11;
    int EINPROGRESS = 115;
    int SOL_SOCKET = 1;
    int SO_LINGER = 13;
    int SHUT_WR = 1;

    /** Where {@code sctp_assoc_change} has its state. */
    int CHANGE_STATE_OFFSET = 8;

    /** The M3UA payload protocol identifier, as it lies in memory in network order. */
    int M3UA_PAYLOAD = ByteOrder.nativeOrder() == BIG_ENDIAN ? 3 : 3 << 24;

    /** The options whose layouts both implementations share, though not their numbers. */
    enum Setting {
        INIT,
        NO_DELAY,
        STATUS
    }

    /** It does not block, and is notified of changes to its association, as are the sockets that it accepts. */
    long socket(int family);

    int set(long socket, Setting setting, long value, int length);

    int get(long socket, Setting setting, long value, long length);

    /** Addresses are packed one after another. */
    int bind(long socket, long addresses, int count, int length);

    int connect(long socket, long addresses, int count, int length);

    /** Returns 1 once connected, 0 while connecting, or else the negated error. */
    int connectProgress(long socket);

    int listen(long socket);

    long accept(long socket);

    long send(long socket, int stream, long data, int length);

    /** Reads one message, or one notification that the association has changed. */
    long receive(long socket, long data, int length);

    /** Returns whether what was last received is a notification. */
    boolean wasNotification();

    /** Returns whether this {@code sctp_assoc_change} says that the peer has restarted. */
    boolean isRestart(DirectBuffer notification, int offset);

    /** Sends SHUTDOWN once the peer has acknowledged all that was sent. */
    void shutDown(long socket);

    /** Aborts the association if it still exists. */
    void close(long socket);

    default int error() {
        return com.sun.jna.Native.getLastError();
    }
}
