package io.iuload.link;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where channels come from: a peer to connect to, or an address to listen on. */
public interface Endpoint extends AutoCloseable {
    /** Starts a connection attempt, or takes one that is waiting to be accepted, if there is one. */
    @Nullable
    Channel open() throws IOException;

    @Override
    default void close() {}
}
