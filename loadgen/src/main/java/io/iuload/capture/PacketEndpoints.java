package io.iuload.capture;

/** The time, addresses and ports of the current packet. An address is a hash, which is enough to tell nodes apart. */
final class PacketEndpoints {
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
