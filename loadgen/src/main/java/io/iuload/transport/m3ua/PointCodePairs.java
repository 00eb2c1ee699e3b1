package io.iuload.transport.m3ua;

import java.util.stream.IntStream;

/** Numbers the routes of a node: one from each of its own point codes to each of the peer's. */
final class PointCodePairs {
    static final int UNKNOWN = -1;

    final int[] local;
    final int[] remote;

    PointCodePairs(int[] local, int[] remote) {
        this.local = local.clone();
        this.remote = remote.clone();
    }

    int count() {
        return local.length * remote.length;
    }

    IntStream all() {
        return IntStream.range(0, count());
    }

    /** The route between two point codes, or {@link #UNKNOWN}. */
    int find(int localPointCode, int remotePointCode) {
        int from = indexOf(local, localPointCode);
        int to = indexOf(remote, remotePointCode);
        return from == UNKNOWN || to == UNKNOWN ? UNKNOWN : from * remote.length + to;
    }

    int localOf(int route) {
        return local[route / remote.length];
    }

    int remoteOf(int route) {
        return remote[route % remote.length];
    }

    static int indexOf(int[] pointCodes, int wanted) {
        int index = pointCodes.length - 1;
        while (index >= 0 && pointCodes[index] != wanted) {
            index--;
        }
        return index;
    }
}
