package io.iuload.transport.link;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where channels come from: a peer to connect to, or an address to listen on. */
public interface Endpoint extends AutoCloseable {
    /** Starts a connection attempt, or takes one that is waiting to be accepted, if there is one. */
    @Nullable
    Channel open() throws IOException;

    /** Refuses further peers, as one whose channel is closed may connect again at once. Only closing may follow. */
    default void stopListening() {}

    /** Waits a bounded time for the channels that have been closed to end in an orderly way. */
    @Override
    default void close() {}
}
