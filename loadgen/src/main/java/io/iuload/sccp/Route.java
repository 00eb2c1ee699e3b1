package io.iuload.sccp;

import io.iuload.m3ua.Association;
import io.iuload.profile.Network;

/** The way between one of our signalling points and one of the peer's. */
public record Route(Association association, Network.Signalling local, Network.Signalling remote) {
    public int localPointCode() {
        return local.pointCode();
    }

    public int remotePointCode() {
        return remote.pointCode();
    }
}
