package io.iuload.transport.sccp;

import io.iuload.profile.Network;
import io.iuload.transport.m3ua.M3uaSendBuffer;

/** The way between one of our signalling points and one of the peer's. */
public record Route(M3uaSendBuffer association, Network.Signalling local, Network.Signalling remote) {
    public int localPointCode() {
        return local.pointCode();
    }

    public int remotePointCode() {
        return remote.pointCode();
    }
}
