package io.iuload.rnc;

import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.rnc.dispatch.RncInitiatedProcedures;
import io.iuload.rnc.dispatch.UserPlaneProbe;
import io.iuload.rnc.fault.Faults;
import io.iuload.rnc.security.SecurityContexts;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.rnc.state.UeContexts;
import io.iuload.rnc.state.UeLocations;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import org.agrona.concurrent.NanoClock;

/** Makes the parts of one RNC that many procedures share. Only the classes that assemble an RNC see it. */
final class RncParts {
    final RncListener listener;
    final Transport transport;
    final EventClock clock;
    final RncSettings settings;
    final RncIdentity identity;
    final RncTimers timers;
    final Faults faults;
    final RncPolicy policy;
    final Outbox outbox;
    final ProtocolErrors errors;
    final UeContexts ues;
    final UeLocations locations;
    final SecurityContexts security;
    final RelocationStates relocations;
    final Rabs rabs;
    final RncInitiatedProcedures initiated;
    final UserPlaneProbe userPlane;

    RncParts(
            Profile profile,
            int index,
            WorkerPartition partition,
            Transport transport,
            RncListener listener,
            NanoClock realClock) {
        this.listener = listener;
        this.transport = transport;
        Network network = profile.network();
        clock = new EventClock(realClock);
        settings = new RncSettings(profile, index);
        identity = new RncIdentity(network, index, settings);
        timers = new RncTimers(clock);
        faults = new Faults(settings, transport, network);
        policy = faults.policy();
        outbox = faults.outbox();
        errors = new ProtocolErrors(outbox, identity.plmn(), identity.id());
        ues = new UeContexts(transport, partition.of(faults.connectionIds()), listener);
        locations = new UeLocations(identity, ues);
        security = new SecurityContexts(settings, policy, ues);
        relocations = new RelocationStates(ues);
        // RNCs that have the same address must not repeat each other's TEIDs and ports, any more than workers.
        int sharers = settings.options().find("user-plane").isPresent()
                ? network.rncs().size()
                : 1;
        rabs = new Rabs(
                ues.connections(),
                identity.userPlaneAddress(),
                new WorkerPartition(partition.index() * sharers + index % sharers, partition.count() * sharers));
        initiated = new RncInitiatedProcedures(settings, timers, transport, relocations);
        userPlane = new UserPlaneProbe(settings, clock, transport);
    }
}
