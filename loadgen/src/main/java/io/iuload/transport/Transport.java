package io.iuload.transport;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.table.Table;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Carries one node's RANAP to its peers, for one worker. See {@link Routes} for how the peers are numbered.
 *
 * <p>A connection is a row of {@link #connections()}, to which the user adds its own columns before {@link #seal}. Each
 * PDU that the user hands over is queued whole and in order, or else is counted as lost, with a reason. A connection
 * that has lost one ends soon after, and the user is told. Nothing blocks or allocates. Not thread-safe.
 */
public interface Transport {
    /** The longest PDU that is taken from a peer. */
    int MAX_PDU = 1 << 16;

    int routeCount();

    Table connections();

    void attach(TransportUser user);

    /** Enters the names of what it counts. Only a transport that has been told this can {@link #collect}. */
    void describeTo(Catalog catalog);

    /** Takes the memory for so many connections. */
    void seal(long connectionCount);

    /** Delivers what has come, runs its timers, and returns how much it did. */
    int poll(long nowNanos);

    /** Hands the link what has been sent since the last time. Call it at the end of each duty cycle. */
    void flush();

    /** A row for {@link #open}, so that the first PDU can depend on it. {@link Table#NONE} if none is left. */
    int allocate(int route);

    void open(int connection, DirectBuffer pdu, int offset, int length);

    void send(int connection, DirectBuffer pdu, int offset, int length);

    /** The user hears no more of the connection. */
    void release(int connection);

    /** Returns null if the PDU has been queued, and otherwise why it is lost. */
    @Nullable
    Loss sendConnectionless(int route, DirectBuffer pdu, int offset, int length);

    /** Sends what the peer's transport cannot read, for a simulated RNC that is told to break that rule. */
    void sendMalformed(int route);

    /** Whether the row is a connection that the user has not released or lost. */
    boolean isUsers(int connection);

    boolean isConfirmed(int connection);

    /** The user has stopped waiting for an answer on a connection that the peer never confirmed. */
    void noteNotConfirmed(int connection);

    int route(int connection);

    /** A number for the connection that, unlike its row, is safe to keep. It is never 0. */
    int reference(int connection);

    /** The user's connection with that reference, or {@link Table#NONE} if it has ended. */
    int find(int reference);

    boolean isReachable(int route);

    /** Whether new work on the route should wait. */
    boolean isCongested(int route);

    /** Whether so much waits to be sent that a node which only answers should stop reading. */
    boolean isBackedUp();

    /** Whether it is for this worker to bring the routes up. Of the workers that share a link, it is for one. */
    boolean speaksForNode();

    /** Tells the peer that RANAP is in service here. Call it before each Reset that starts a route. */
    void announce(int route);

    /** Adds a sentence to the record of what happened on the links. It allocates. */
    void report(int route, String event);

    /** Where the peer is, in words that can follow its name, such as "at point code 187". */
    String describePeer(int route);

    /** What is wrong on the way to the peer and the setting to look at, if any is known. Only the node's speaker may ask. */
    Optional<String> diagnosis(int route);

    /** Adds what it has counted since the last time. */
    void collect(Interval stats);

    /** Rows, timers and buffers in use. */
    int rowsAndTimersInUse();
}
