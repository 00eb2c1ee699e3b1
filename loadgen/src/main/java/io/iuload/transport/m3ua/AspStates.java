package io.iuload.transport.m3ua;

import io.iuload.profile.Network;
import io.iuload.wire.M3ua;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/**
 * Brings one association into service and keeps it there (RFC 4666, 4.3).
 *
 * <p>There are two ASP states. Our own is the one that we ask the peer to acknowledge, as an ASP or IPSP. The peer's is
 * the one that we acknowledge, as a gateway or IPSP. With double exchange (5.6.2) both are in use, and DATA waits for
 * both. Whether a peer uses that shows only by what it sends, so where it may, one active state is enough after a
 * second.
 */
final class AspStates {
    static final long T_ACK_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long SECOND_EXCHANGE_NANOS = TimeUnit.SECONDS.toNanos(1);
    /** A peer that no longer knows the ASP may ignore ASP Active, so after these many it gets ASP Up again. */
    private static final int ACTIVATION_ATTEMPTS = 3;

    private static final int NOTHING = -1;

    private enum State {
        DOWN,
        INACTIVE,
        ACTIVE,
        /** It was active, and the peer has ended that. */
        WITHDRAWN
    }

    private final Network.M3uaSettings settings;
    private final boolean initiates;
    private final RoutingKeys keys;
    private final Management out;
    private final Consumer<String> events;

    private State own = State.DOWN;
    private State peer = State.DOWN;
    private boolean inService;
    private long activeSince;
    private int awaited = NOTHING;
    private int attempts;
    private long lastRequest;
    private String trouble = "";
    private long now;

    AspStates(
            Network.M3uaSettings settings,
            boolean initiates,
            RoutingKeys keys,
            Management out,
            Consumer<String> events) {
        this.settings = settings;
        this.initiates = initiates;
        this.keys = keys;
        this.out = out;
        this.events = events;
    }

    /** Begins anew, as on a new association. */
    void start(long time) {
        now = time;
        peer = State.DOWN;
        keys.deactivateAll();
        startOwn();
    }

    private void startOwn() {
        own = State.DOWN;
        activeSince = now;
        keys.forgetRegistrations();
        if (initiates) {
            request(M3ua.ASPUP);
        }
        update("the peer has restarted");
    }

    boolean isInService() {
        return inService;
    }

    boolean isPeerActive() {
        return peer == State.ACTIVE;
    }

    boolean isTroubled() {
        return !trouble.isEmpty();
    }

    /** Why it is not in service, or is of no use although it is. */
    String diagnosis() {
        if (!trouble.isEmpty()) {
            return trouble;
        }
        return switch (awaited) {
            case M3ua.ASPUP -> "ASP: no answer to ASP Up; check that the peer speaks M3UA here, and network.m3ua.role";
            case M3ua.REG_REQ -> "routing context: no answer to the registration; check network.m3ua.register";
            case M3ua.ASPAC -> "ASP: no answer to ASP Active; check routing-context under network";
            default ->
                "ASP: the peer has connected but not become active; if it waits for us, set network.m3ua.role to asp";
        };
    }

    /** Runs the timers. */
    void poll(long time) {
        now = time;
        if (awaited != NOTHING && now - lastRequest > T_ACK_NANOS) {
            onNoAnswer();
        } else if (!inService) {
            update("");
        }
    }

    private void onNoAnswer() {
        if (own == State.ACTIVE || (awaited == M3ua.ASPAC && attempts >= ACTIVATION_ATTEMPTS)) {
            startOwn();
        } else {
            request(isTryingToRegister() ? M3ua.ASPAC : awaited);
        }
    }

    /** Returns whether DATA is in order now. It has streams of its own, so it may overtake the acknowledge. */
    boolean onData() {
        if (awaited == M3ua.ASPAC) {
            onActivated();
        }
        return own == State.ACTIVE || peer == State.ACTIVE;
    }

    private void request(int kind) {
        attempts = kind == awaited ? attempts + 1 : 1;
        awaited = kind;
        lastRequest = now;
        MessageWriter message = out.begin(kind);
        if (kind == M3ua.ASPUP) {
            message.word(M3ua.ASP_IDENTIFIER, settings.aspId());
        } else if (kind == M3ua.REG_REQ) {
            keys.writeNextKey(message);
        } else {
            keys.writeContexts(message.word(M3ua.TRAFFIC_MODE, settings.trafficMode()));
        }
        out.send(message);
    }

    /** Takes the peer's ASP Up, Down, Active or Inactive. */
    void onRequest(int kind, DirectBuffer buffer, int from, int end) {
        int contexts = M3ua.find(buffer, from, end, M3ua.ROUTING_CONTEXT);
        if (kind == M3ua.ASPAC && !keys.activate(buffer, contexts)) {
            report("routing context: the peer asked for " + RoutingKeys.describe(buffer, contexts)
                    + "; give each of its contexts as routing-context under network");
            out.send(out.begin(M3ua.ERR)
                    .word(M3ua.ERROR_CODE, M3ua.INVALID_ROUTING_CONTEXT)
                    .copy(buffer, contexts));
            return;
        }
        boolean maintenance = kind == M3ua.ASPUP || kind == M3ua.ASPDN;
        out.send(out.begin(kind + (maintenance ? M3ua.ASPUP_ACK - M3ua.ASPUP : M3ua.ASPAC_ACK - M3ua.ASPAC))
                .copy(buffer, M3ua.find(buffer, from, end, M3ua.TRAFFIC_MODE))
                .copy(buffer, contexts));
        if (kind != M3ua.ASPDN) {
            out.send(out.begin(M3ua.NTFY)
                    .word(M3ua.STATUS, kind == M3ua.ASPAC ? M3ua.AS_ACTIVE : M3ua.AS_INACTIVE)
                    .copy(buffer, contexts));
        }

        if (kind == M3ua.ASPUP) {
            onPeerUp();
        } else if (kind == M3ua.ASPAC) {
            activeSince = own == State.ACTIVE || peer == State.ACTIVE ? activeSince : now;
            peer = State.ACTIVE;
            update("");
        } else if (!keys.deactivate(buffer, kind == M3ua.ASPIA ? contexts : -1)) {
            peer = State.WITHDRAWN;
            update("the peer has deactivated M3UA");
        }
    }

    /** Unless it is the start of a second exchange, it shows that the peer has forgotten our own state too. */
    private void onPeerUp() {
        boolean restarted = own == State.ACTIVE && (inService || peer != State.DOWN);
        peer = State.INACTIVE;
        keys.deactivateAll();
        if (restarted) {
            startOwn();
        } else {
            update("the peer has restarted");
        }
    }

    void onAcknowledge(int kind) {
        if (kind == M3ua.ASPUP_ACK && awaited == M3ua.ASPUP) {
            own = State.INACTIVE;
            boolean registers = settings.register() == Network.Registration.TRUE
                    || (settings.register() == Network.Registration.AUTO && !keys.hasContexts());
            request(registers ? M3ua.REG_REQ : M3ua.ASPAC);
        } else if (kind == M3ua.ASPAC_ACK && awaited == M3ua.ASPAC) {
            onActivated();
        } else if (initiates && (kind == M3ua.ASPDN_ACK || kind == M3ua.ASPIA_ACK)) {
            // Unasked, it means that the gateway has taken us out. We try again after T(ack).
            own = State.WITHDRAWN;
            awaited = kind == M3ua.ASPDN_ACK ? M3ua.ASPUP : M3ua.ASPAC;
            attempts = 0;
            lastRequest = now;
            update("taken out of service by the peer");
        }
    }

    private void onActivated() {
        awaited = NOTHING;
        activeSince = own == State.ACTIVE || peer == State.ACTIVE ? activeSince : now;
        own = State.ACTIVE;
        update("");
    }

    void onRegistered(DirectBuffer buffer, int from, int end) {
        if (awaited != M3ua.REG_REQ) {
            return;
        }
        long status = keys.onResult(buffer, from, end);
        if (status == 0) {
            request(keys.hasNextKey() ? M3ua.REG_REQ : M3ua.ASPAC);
        } else if (isTryingToRegister()) {
            request(M3ua.ASPAC);
        } else {
            report(M3uaErrors.explainRegistration(status));
        }
    }

    /** A peer that does not take registrations may well know us already. */
    private boolean isTryingToRegister() {
        return awaited == M3ua.REG_REQ && settings.register() == Network.Registration.AUTO;
    }

    void onError(long code) {
        if (code == M3ua.UNEXPECTED_MESSAGE && own == State.ACTIVE) {
            // A peer that has restarted says this of our DATA. One that still knows us acknowledges ASP Active again.
            if (awaited == NOTHING) {
                events.accept("the peer reports Unexpected Message, so it is asked whether we are still active");
                request(M3ua.ASPAC);
            }
        } else if (isTryingToRegister()) {
            request(M3ua.ASPAC);
        } else {
            report(M3uaErrors.explain(code, awaited));
        }
    }

    void onNotify(long status) {
        if (initiates && status == M3ua.ALTERNATE_ASP_ACTIVE) {
            own = State.WITHDRAWN;
            awaited = NOTHING;
            update("standing by for another ASP");
        } else if (initiates && status == M3ua.AS_PENDING && own != State.ACTIVE && awaited == NOTHING) {
            request(M3ua.ASPAC);
        }
    }

    private void update(String whyNot) {
        boolean ready = mayCarryData();
        if (ready != inService) {
            inService = ready;
            trouble = ready && own != State.ACTIVE && initiates ? trouble : "";
            events.accept(ready ? "active" : "inactive: " + whyNot);
        }
    }

    private boolean mayCarryData() {
        if (!initiates || own == State.WITHDRAWN || peer == State.WITHDRAWN) {
            return !initiates && peer == State.ACTIVE;
        }
        if (own == State.ACTIVE
                && (peer == State.ACTIVE || (peer == State.DOWN && settings.role() != Network.Role.IPSP))) {
            return true;
        }
        // A peer that only acknowledges, or only asks, uses single exchange.
        return (own == State.ACTIVE || peer == State.ACTIVE) && now - activeSince >= SECOND_EXCHANGE_NANOS;
    }

    private void report(String problem) {
        if (!problem.equals(trouble)) {
            trouble = problem;
            events.accept(problem);
        }
    }

    /** Tells the peer that we are leaving. Returns whether it owes an ASP Down Ack for that. */
    boolean leave() {
        if (initiates && keys.hasRegistered()) {
            // A gateway may otherwise keep the routes, and send the next run's messages to nobody.
            out.send(out.begin(M3ua.ASPIA));
            out.send(keys.writeContexts(out.begin(M3ua.DEREG_REQ)));
        }
        if (initiates) {
            out.send(out.begin(M3ua.ASPDN));
        }
        return initiates;
    }
}
