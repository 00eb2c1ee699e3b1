package io.iuload.transport;

import io.iuload.profile.Domain;

/** A route is the way to one peer in one domain. Routes are numbered by peer, and then by domain. */
public final class Routes {
    private Routes() {}

    public static int of(int peer, Domain domain) {
        return Domain.COUNT * peer + domain.ordinal();
    }

    public static Domain domain(int route) {
        return Domain.of(route % Domain.COUNT);
    }

    /** For a core, this is the RNC's position in the profile. */
    public static int peer(int route) {
        return route / Domain.COUNT;
    }
}
