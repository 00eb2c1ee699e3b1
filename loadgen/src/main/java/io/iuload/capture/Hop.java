package io.iuload.capture;

/** Where and when the current packet went. An address is a hash, which is all that telling nodes apart takes. */
final class Hop {
    long nanos;
    long source;
    long destination;
    int sourcePort;
    int destinationPort;

    long sender() {
        return Slice.mix(source, sourcePort);
    }

    long receiver() {
        return Slice.mix(destination, destinationPort);
    }

    boolean hasPort(int port) {
        return sourcePort == port || destinationPort == port;
    }
}
