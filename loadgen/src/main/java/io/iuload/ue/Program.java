package io.iuload.ue;

import java.util.BitSet;
import java.util.List;

/**
 * A compiled flow. After its steps come the ops that end its call and contexts, from {@code tidyUp}, and then those
 * that release its connections, from {@code release}. The flow is its place in the catalog. A tolerated cause ends it early, as a success.
 */
record Program(Origin origin, int flow, List<Op> ops, int tidyUp, int release, BitSet tolerated) {
    /** What starts it. */
    enum Origin {
        LOAD,
        PAGING,
        /** Another flow, which it is counted as a part of. */
        FLOW
    }
}
