package io.iuload.ue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.table.Column;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Service Request, and the activation and deactivation of PDP contexts (TS 24.008, 4.7.13 and 6.1.3). */
final class Sessions {
    /** A context's transaction identifier is its NSAPI less this. */
    private static final int FIRST_NSAPI = 5;
    /** The transaction identifiers that need no extension. */
    static final int MOST_CONTEXTS = 7;

    private static final int MAX_APN = 100;
    /** The GMM causes up to this one say that the UE is not attached, or may not be. */
    private static final int LAST_FINAL_CAUSE = NasCauses.mm(15);

    private final UeSimulator ues;
    private final Legs legs;
    private final Waits waits;
    private final Uplink uplink;
    private final Connections connections;
    /** A bit for each NSAPI that is active. */
    private final Column contexts;

    private final Procedure service;
    private final Procedure activation;
    private final Procedure deactivation;

    Sessions(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        waits = ues.flows.waits;
        uplink = ues.uplink;
        connections = ues.connections;
        contexts = legs.table.column();
        service = waits.procedure("service-request");
        activation = waits.procedure("pdp-context-activation");
        deactivation = waits.procedure("pdp-context-deactivation");

        ues.compiler.add("service-request", "type", (name, options) -> {
            boolean data = options.get("type", "signalling")
                    .word("type", List.of("signalling", "data"))
                    .equals("data");
            if (data) {
                ues.compiler.require("activate-pdp", name);
            }
            ues.mobility.emitRegistration(Domain.PS);
            emitServiceRequest(
                    data ? Uplink.DATA : Uplink.SIGNALLING, (flow, leg) -> data || !connections.owns(flow, leg));
        });
        ues.compiler.add("activate-pdp", "apn", (name, options) -> emitActivation(apn(options.get("apn", ""))));
        ues.compiler.add("deactivate-pdp", "", (name, options) -> {
            ues.compiler.require("activate-pdp", name);
            emitDeactivation(false);
        });
        Inbox inbox = ues.inbox;
        inbox.on(this::onServiceAccept, NasType.SERVICE_ACCEPT);
        inbox.on(this::onServiceReject, NasType.SERVICE_REJECT);
        inbox.on(this::onActivated, NasType.ACTIVATE_PDP_CONTEXT_ACCEPT);
        inbox.on(this::onActivationReject, NasType.ACTIVATE_PDP_CONTEXT_REJECT);
        inbox.on((leg, message) -> inbox.answer(leg, deactivation), NasType.DEACTIVATE_PDP_CONTEXT_ACCEPT);
        inbox.on(this::onDeactivationRequest, NasType.DEACTIVATE_PDP_CONTEXT_REQUEST);
    }

    /** Each label with its length before it (TS 23.003, 9.1). */
    private static DirectBuffer apn(Node node) {
        String name = node.text();
        if (name.length() >= MAX_APN || !name.matches("([A-Za-z0-9-]{1,63}(\\.[A-Za-z0-9-]{1,63})*)?")) {
            throw node.error("expected an access point name such as internet, found \"" + name + "\"");
        }
        return new UnsafeBuffer(Pattern.compile("\\.")
                .splitAsStream(name)
                .filter(label -> !label.isEmpty())
                .map(label -> (char) label.length() + label)
                .collect(Collectors.joining())
                .getBytes(UTF_8));
    }

    private void emitServiceRequest(int type, Op.Condition needed) {
        ues.compiler.emit(new Op(
                Domain.PS,
                needed,
                (flow, leg) -> connections.request(
                        flow,
                        leg,
                        service,
                        uplink.serviceRequest(type, legs.keySequence(leg), legs.imsi(leg), legs.tmsi(leg)))));
    }

    /** After this the flow has a PS connection. */
    void emitConnection() {
        emitServiceRequest(Uplink.SIGNALLING, (flow, leg) -> !connections.owns(flow, leg));
    }

    private void emitActivation(DirectBuffer apn) {
        ues.mobility.emitRegistration(Domain.PS);
        emitConnection();
        ues.compiler.emit(new Op(Domain.PS, Op.ALWAYS, (flow, leg) -> {
            int transaction = Integer.numberOfTrailingZeros(~contexts.get(leg) >>> FIRST_NSAPI);
            if (transaction < MOST_CONTEXTS) {
                connections.follow(
                        flow,
                        leg,
                        activation,
                        uplink.activatePdpContextRequest(transaction, FIRST_NSAPI + transaction, apn));
            } else {
                ues.flows.fail(flow, NasCauses.INSUFFICIENT_RESOURCES);
            }
        }));
    }

    /** Of the newest context, or of all. */
    void emitDeactivation(boolean all) {
        emitServiceRequest(Uplink.SIGNALLING, (flow, leg) -> contexts.get(leg) != 0 && !connections.owns(flow, leg));
        ues.compiler.emit(new Op(Domain.PS, (flow, leg) -> contexts.get(leg) != 0, (flow, leg) -> {
            int transaction = Integer.numberOfTrailingZeros(Integer.highestOneBit(contexts.get(leg))) - FIRST_NSAPI;
            if (all) {
                ues.flows.again(flow);
            }
            contexts.lower(leg, bit(transaction));
            connections.follow(
                    flow,
                    leg,
                    deactivation,
                    uplink.withCause(
                            NasType.DEACTIVATE_PDP_CONTEXT_REQUEST, transaction, NasCauses.REGULAR_DEACTIVATION));
        }));
    }

    /** The start of security also stands for an accept (4.7.13.3). */
    void onServiceGranted(int leg) {
        waits.succeed(leg, service);
    }

    private void onServiceAccept(int leg, NasReader accept) {
        onServiceGranted(leg);
        ues.paging.onServed(leg);
    }

    private void onServiceReject(int leg, NasReader reject) {
        if (reject.cause() <= LAST_FINAL_CAUSE) {
            ues.mobility.onRejected(leg, reject.cause());
        } else {
            waits.fail(leg, reject.cause());
        }
    }

    private void onActivated(int leg, NasReader accept) {
        if (ues.inbox.answer(leg, activation)) {
            contexts.raise(leg, bit(accept.transaction()));
        }
    }

    private void onActivationReject(int leg, NasReader reject) {
        if (activation.equals(waits.pending(leg))) {
            waits.fail(leg, reject.cause());
        } else {
            ues.inbox.unexpected();
        }
    }

    private void onDeactivationRequest(int leg, NasReader request) {
        contexts.lower(leg, bit(request.transaction()));
        connections.send(
                leg,
                uplink.bare(NasType.DEACTIVATE_PDP_CONTEXT_ACCEPT, request.transaction() ^ NasReader.TO_ORIGINATOR));
        if (request.cause() != NasCauses.REGULAR_DEACTIVATION) {
            waits.fail(leg, request.cause());
        }
    }

    private static int bit(int transaction) {
        return 1 << (FIRST_NSAPI + (transaction & ~NasReader.TO_ORIGINATOR));
    }

    int contexts(int leg) {
        return contexts.get(leg);
    }

    void forget(int leg) {
        contexts.set(leg, 0);
    }
}
