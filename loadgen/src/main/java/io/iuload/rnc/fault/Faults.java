package io.iuload.rnc.fault;

import io.iuload.iu.Outbox;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.rab.RabOutcomes;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import io.iuload.transport.Transport;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives an RNC either the plain parts or, if the profile names rules to break, parts that break them. */
public final class Faults {
    private final BrokenRules rules;
    private final Outbox wire;
    private final Outbox outbox;
    private final RncPolicy policy;
    private final Map<MessageType, List<FaultRegistry.Edit>> edits = new EnumMap<>(MessageType.class);

    public Faults(RncSettings settings, Transport transport, Network network) {
        rules = new BrokenRules(settings);
        wire = new Outbox(transport, network);
        outbox = rules.isEmpty() ? wire : new Outbox(new EditingTransport(transport, wire, edits), network);
        // It is made in any case, so that the names of its rules are known.
        RncPolicy faulty = new FaultyPolicy(settings, rules);
        policy = rules.isEmpty() ? new RncPolicy(settings) : faulty;
    }
    /** Returns the outbox for the procedures. */
    public Outbox outbox() {
        return outbox;
    }
    /** Returns the outbox that holds each message as it really leaves. */
    public Outbox wire() {
        return wire;
    }

    public RncPolicy policy() {
        return policy;
    }
    /** Returns the Iu Signalling Connection Identifiers for the RNC to allocate. */
    public Identities.Range connectionIds() {
        Identities.Range own = UeContexts.RNC_CONNECTION_IDS;
        return rules.breaks("connection-id-not-the-rncs")
                ? new Identities.Range(own.first() + own.count(), own.count())
                : own;
    }

    public RabOutcomes.Sender rabResponses(RabOutcomes.Sender correct, Rabs rabs) {
        RabOutcomes.Sender faulty = new FaultyRabResponses(rules, correct, rabs, outbox);
        return rules.isEmpty() ? correct : faulty;
    }
    /** Call this last, when the procedures have registered. It refuses a name under {@code break} that nothing knows. */
    public void install(Handlers handlers, List<FaultGroup> groups) {
        FaultRegistry registry = new FaultRegistry(rules, handlers, edits);
        groups.forEach(group -> group.register(registry));
        rules.refuseUnknownNames();
    }

    public Set<String> breakableRules() {
        return rules.breakable();
    }
}
