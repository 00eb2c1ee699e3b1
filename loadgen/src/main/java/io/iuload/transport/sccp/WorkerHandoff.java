package io.iuload.transport.sccp;

import io.iuload.table.Bits;
import io.iuload.table.Index;
import io.iuload.table.Table;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import org.agrona.DirectBuffer;

/**
 * Passes a connection to the worker that has its UE, where workers share a link.
 *
 * <p>A Connection Request without data does not tell whose it is, so any worker confirms it, with a reference from its
 * own range. If the first PDU then belongs to another, that one adopts the connection and goes on under the same
 * reference. The peer's messages still reach the first worker, which keeps the row and passes them on, until the
 * adopter gives the reference back. A message between workers is one long:
 *
 * <pre>
 * | ADOPT or GIVE_BACK | our reference | the peer's reference | the sending worker |
 * </pre>
 */
final class WorkerHandoff {

    private static final int ADOPT = 1;
    private static final int GIVE_BACK = 2;
    private static final int MOST_WORKERS = 254;

    private final int self;
    private final ConnectionOwners owners;
    private final SccpWriter out;
    private final Bits awaitsFirstPdu;
    /** Of a row that has been passed on: its adopter. Of an adopted one: the worker that has its reference. */
    private final Bits otherWorker;
    /** An adopted row's key is the reference by which the peer knows it. The key of any other is 0. */
    private final Index adopted;

    WorkerHandoff(Table connections, int self, ConnectionOwners owners, SccpWriter out) {
        this.self = self;
        this.owners = owners;
        this.out = out;
        awaitsFirstPdu = connections.bits(1);
        otherWorker = connections.bits(MOST_WORKERS);
        adopted = new Index(connections);
    }

    void seal() {
        adopted.seal();
    }

    void onEmptyRequest(int connection) {
        awaitsFirstPdu.set(connection, 1);
    }

    /** Returns true if this PDU shows the connection to be another worker's, who then has both. */
    boolean passesOn(Route route, int connection, int local, int remote, DirectBuffer pdu, int offset, int length) {
        if (awaitsFirstPdu.get(connection) == 0) {
            return false;
        }
        awaitsFirstPdu.set(connection, 0);
        int owner = owners.workerOf(pdu, offset, length);
        if (owner < 0
                || owner == self
                || !route.association().reserve(Transfers.backlogBytes(length) + M3uaSendBuffer.LONGEST_MESSAGE)) {
            return false;
        }
        otherWorker.set(connection, owner);
        tell(route, owner, ADOPT, local, remote);
        for (int done = 0; done < length; done += SccpWriter.MAX_SEGMENT) {
            int size = Math.min(length - done, SccpWriter.MAX_SEGMENT);
            out.writeDataForm1(route, local, done + size < length, pdu, offset + done, size)
                    .sendToWorker(route, owner, true);
        }
        return true;
    }

    /** Takes a message for a row that has been passed on. Returns false if it is longer than any of class 2 can be. */
    boolean forward(Route route, int connection, SccpMessage message) {
        if (message.length() > M3uaSendBuffer.LONGEST_MESSAGE - M3uaSendBuffer.PAYLOAD - Long.BYTES) {
            return false;
        }
        out.writeCopy(route, message).sendToWorker(route, otherWorker.get(connection), true);
        return true;
    }

    static boolean asksToAdopt(long message) {
        return (message & 0xFF) == ADOPT;
    }

    static int localReference(long message) {
        return (int) (message >>> 8) & Sccp.REFERENCES;
    }

    static int remoteReference(long message) {
        return (int) (message >>> 32) & Sccp.REFERENCES;
    }

    void adopt(int connection, long message) {
        otherWorker.set(connection, (int) (message >>> 56));
        adopted.put(localReference(message), connection);
    }

    /** For a connection that there is no room to adopt. */
    void decline(Route route, long message) {
        tell(route, (int) (message >>> 56), GIVE_BACK, localReference(message), 0);
    }

    /** The reference by which the peer knows an adopted connection, or 0 for any other. */
    int borrowedReference(int connection) {
        return (int) adopted.key(connection);
    }

    int findAdopted(int reference) {
        return adopted.find(reference);
    }

    void onFree(Route route, int connection) {
        if (borrowedReference(connection) != 0) {
            tell(route, otherWorker.get(connection), GIVE_BACK, borrowedReference(connection), 0);
            adopted.remove(connection);
        }
    }

    private void tell(Route route, int worker, int kind, int local, int remote) {
        out.writeLong(route, kind | (long) local << 8 | (long) remote << 32 | (long) self << 56)
                .sendToWorker(route, worker, false);
    }
}
