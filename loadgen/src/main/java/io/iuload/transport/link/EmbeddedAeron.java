package io.iuload.transport.link;

import io.aeron.driver.MediaDriver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.LangUtil;
import org.jspecify.annotations.Nullable;

/** Aeron IPC links within this process. One thread polls all their far ends, and so drives the media driver. */
public final class EmbeddedAeron implements AutoCloseable {
    /** The two ends of one link. */
    public record Pair(Link near, Link far) {}

    /** The driver's work is to free what has been read, which a few frames or a long silence make worth a call. */
    private static final int POLLS_PER_DRIVER_CALL = 1024;

    private static final int POLLS_IN_A_FRAME = 64;

    private final AeronDriver driver;
    private final List<Pair> pairs = new ArrayList<>();
    private int polls;

    public EmbeddedAeron(int count) throws IOException {
        this(count, AeronDriver.TERM_LENGTH);
    }

    /** A link is full with half a term in it. */
    public EmbeddedAeron(int count, int termLength) throws IOException {
        driver = new AeronDriver(
                count,
                new MediaDriver.Context().ipcTermBufferLength(termLength).errorHandler(LangUtil::rethrowUnchecked));
        try {
            for (int stream = 1; stream < 2 * count; stream += 2) {
                AeronLink near = link(stream, stream + 1, null);
                AeronLink far = link(stream + 1, stream, this);
                while (!near.isConnected() || !far.isConnected()) {
                    driver.invoke();
                }
                pairs.add(new Pair(near, far));
            }
        } catch (InternalError e) {
            throw driver.memory.closeAsFull(e);
        }
        // All is mapped and needs no name any more, so from here on even a kill leaves nothing behind.
        driver.memory.close();
    }

    private AeronLink link(int out, int in, @Nullable EmbeddedAeron driven) {
        return new AeronLink(
                driver.client.addExclusivePublication("aeron:ipc?mtu=" + AeronLink.MTU, out),
                driver.client.addSubscription("aeron:ipc", in),
                driven);
    }

    public List<Pair> pairs() {
        return pairs;
    }

    /** Is called before a poll, and so after the answers to the last one have gone. That one had so many frames. */
    void beforePoll(int frames) {
        polls += 1 + POLLS_IN_A_FRAME * frames;
        if (polls >= POLLS_PER_DRIVER_CALL) {
            polls = 0;
            driver.invoke();
        }
    }

    @Override
    public void close() {
        driver.close();
    }
}
