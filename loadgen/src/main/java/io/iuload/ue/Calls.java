package io.iuload.ue;

import io.iuload.nas.Contexts;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.Optional;

/** Making, taking and clearing speech calls (TS 24.008, 4.5.1 and 5). A UE has one call at most. */
final class Calls {
    private static final int IDLE = 0;
    /** The UE has confirmed an incoming call, and alerts its user once there is a channel. */
    private static final int CONFIRMED = 1;

    private static final int TO_ALERT = 2;
    private static final int RINGING = 3;
    /** From the UE's Setup or Connect on. */
    private static final int ENGAGED = 4;

    private static final int IMSI_UNKNOWN_IN_VLR = NasCauses.mm(4);
    private static final int USER_BUSY = NasCauses.cc(17);
    private static final int NORMAL_UNSPECIFIED = NasCauses.cc(31);

    private final UeSimulator ues;
    private final Legs legs;
    private final Waits waits;
    private final Uplink uplink;
    private final Connections connections;
    private final Column state;
    /** The transaction identifier, as the UE sends it. */
    private final Column transaction;
    /** Of a flow: the subscriber that it calls, plus one. */
    private final Column callee;

    private final Procedure service;
    private final Procedure setUp;
    private final Procedure answer;
    private final Procedure clearing;
    private final long ringNanos;

    Calls(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        waits = ues.flows.waits;
        uplink = ues.uplink;
        connections = ues.connections;
        state = legs.table.column();
        transaction = legs.table.column();
        callee = ues.flows.table.column();
        ringNanos = Math.min(ues.timers.get("ring", "0").duration(), ues.profile.longestHold());
        service = waits.procedure("cm-service");
        setUp = waits.procedure("call-setup", ues.timer("call-setup", "30s") + ringNanos, false);
        answer = waits.procedure("call-answer");
        clearing = waits.procedure("call-clearing");

        ues.compiler.add("call", "to", this::parseCall);
        ues.compiler.add("hang-up", "cause", (name, options) -> {
            ues.compiler.require("call", name);
            emitHangUp(NasCauses.parse(options.get("cause", "normal-call-clearing"), "cc"));
        });
        Inbox inbox = ues.inbox;
        inbox.on((leg, message) -> onServiceGranted(leg), NasType.CM_SERVICE_ACCEPT);
        inbox.on(this::onServiceReject, NasType.CM_SERVICE_REJECT);
        inbox.on(this::onSetup, NasType.SETUP);
        inbox.on(
                this::onCallMessage,
                NasType.CALL_PROCEEDING,
                NasType.PROGRESS,
                NasType.ALERTING,
                NasType.CONNECT,
                NasType.CONNECT_ACKNOWLEDGE);
        inbox.on(this::onClearing, NasType.DISCONNECT, NasType.RELEASE, NasType.RELEASE_COMPLETE);
    }

    private void parseCall(Node name, Options options) {
        Optional<Node> to = options.find("to");
        String number = to.map(Node::text).orElse("").replaceAll("[ -]", "");
        if (to.isPresent() && !number.matches("\\+?\\d{1,15}")) {
            throw to.get()
                    .error("expected a number of up to 15 digits, found \""
                            + to.get().text() + "\"");
        }
        if (to.isEmpty()
                && (!ues.profile.subscribers().haveNumbers()
                        || ues.profile.subscribers().count() < 2)) {
            throw name.error(
                    "to call each other, there must be two subscribers or more, each with an msisdn; or give a number under \"to\"");
        }
        boolean international = number.startsWith("+");
        String digits = number.substring(international ? 1 : 0);
        long called = to.isEmpty() ? Imsi.NONE : Imsi.pack(Long.parseLong(digits), digits.length());
        Compiler compiler = ues.compiler;
        ues.mobility.emitRegistration(Domain.CS);
        if (to.isEmpty()) {
            compiler.needsSecondSubscriber();
            compiler.emit(new Op(null, Op.ALWAYS, (flow, leg) -> findCallee(flow)));
        }
        compiler.emit(new Op(
                Domain.CS,
                Op.ALWAYS,
                (flow, leg) -> connections.request(
                        flow,
                        leg,
                        service,
                        uplink.cmServiceRequest(legs.keySequence(leg), legs.imsi(leg), legs.tmsi(leg)))));
        compiler.emit(new Op(Domain.CS, Op.ALWAYS, (flow, leg) -> {
            connections.follow(
                    flow,
                    leg,
                    setUp,
                    uplink.setup(
                            0,
                            called == Imsi.NONE ? ues.directory.msisdn(callee.get(flow) - 1) : called,
                            international));
            state.set(leg, legs.isConnected(leg) ? ENGAGED : IDLE);
            transaction.set(leg, 0);
        }));
    }

    /** It stays out of other flows until this one lets it go, and registers first if it has not. */
    private void findCallee(int flow) {
        letCalleeGo(flow);
        int subscriber = ues.pool.take();
        callee.set(flow, subscriber + 1);
        if (subscriber == Pool.EMPTY
                || (!legs.isRegistered(Contexts.row(subscriber, Domain.CS))
                        && ues.flows.start(ues.compiler.registration(), subscriber, flow) == Table.NONE)) {
            ues.flows.outOfRoom(flow);
        }
    }

    void letCalleeGo(int flow) {
        if (callee.get(flow) != 0) {
            ues.pool.giveBack(callee.get(flow) - 1);
            callee.set(flow, 0);
        }
    }

    void emitHangUp() {
        emitHangUp(NasCauses.NORMAL_CALL_CLEARING);
    }

    private void emitHangUp(int cause) {
        ues.compiler.emit(new Op(
                Domain.CS,
                (flow, leg) -> connections.owns(flow, leg) && isInCall(leg),
                (flow, leg) ->
                        connections.request(flow, leg, clearing, uplink.disconnect(transaction.get(leg), cause))));
        connections.emitReleaseIfFinished(Domain.CS);
    }

    /** Takes the next step in an incoming call, if it is the UE's turn. */
    boolean proceed(int flow, int leg) {
        if (state.get(leg) == TO_ALERT) {
            state.set(leg, RINGING);
            connections.send(leg, uplink.bare(NasType.ALERTING, transaction.get(leg)));
            waits.hold(flow, ringNanos);
            return true;
        }
        if (state.get(leg) == RINGING) {
            state.set(leg, ENGAGED);
            connections.request(flow, leg, answer, uplink.bare(NasType.CONNECT, transaction.get(leg)));
            return true;
        }
        return false;
    }

    /** The start of security also stands for an accept (4.5.1.1). */
    void onServiceGranted(int leg) {
        waits.succeed(leg, service);
    }

    private void onServiceReject(int leg, NasReader reject) {
        if (reject.cause() == IMSI_UNKNOWN_IN_VLR) {
            ues.mobility.onRejected(leg, reject.cause());
        } else {
            connections.refuse(leg, reject.cause());
        }
    }

    private void onSetup(int leg, NasReader message) {
        int own = message.transaction() ^ NasReader.TO_ORIGINATOR;
        if (isInCall(leg) && own == transaction.get(leg)) {
            ues.inbox.unexpected();
        } else if (isInCall(leg) || !ues.flows.answersPaging(legs.flow.get(leg)) || connections.isFinished(leg)) {
            connections.send(leg, uplink.releaseComplete(own, USER_BUSY));
        } else {
            transaction.set(leg, own);
            // With a signal to play, the terminal does not wait for its channel (5.2.2.3.2).
            state.set(leg, message.hasSignal() || legs.flags.has(leg, Legs.HAS_CHANNEL) ? TO_ALERT : CONFIRMED);
            connections.send(leg, uplink.callConfirmed(own));
            ues.paging.onServed(leg);
            waits.notice(leg);
        }
    }

    void onChannel(int leg) {
        legs.flags.raise(leg, Legs.HAS_CHANNEL);
        if (state.get(leg) == CONFIRMED) {
            state.set(leg, TO_ALERT);
            waits.notice(leg);
        }
    }

    private boolean isOurs(int leg, NasReader message) {
        return isInCall(leg) && (message.transaction() ^ NasReader.TO_ORIGINATOR) == transaction.get(leg);
    }

    private void onCallMessage(int leg, NasReader message) {
        if (!isOurs(leg, message)) {
            ues.inbox.unexpected();
        } else if (message.type() == NasType.CONNECT && ues.inbox.answer(leg, setUp)) {
            connections.send(leg, uplink.bare(NasType.CONNECT_ACKNOWLEDGE, transaction.get(leg)));
        } else if (message.type() == NasType.CONNECT_ACKNOWLEDGE) {
            ues.inbox.answer(leg, answer);
        }
    }

    /** A Release that crosses the UE's own is not answered (5.4.5). */
    private void onClearing(int leg, NasReader message) {
        if (!isOurs(leg, message)) {
            return;
        }
        if (message.type() != NasType.RELEASE_COMPLETE) {
            NasType reply = message.type() == NasType.DISCONNECT ? NasType.RELEASE : NasType.RELEASE_COMPLETE;
            connections.send(leg, uplink.bare(reply, transaction.get(leg)));
        }
        int flow = legs.flow.get(leg);
        int cause = message.cause() == NasReader.ABSENT ? NORMAL_UNSPECIFIED : message.cause();
        boolean normal = cause == NasCauses.NORMAL_CALL_CLEARING || cause == NORMAL_UNSPECIFIED;
        state.set(leg, IDLE);
        connections.finish(leg);
        if (waits.succeed(leg, clearing)) {
            return;
        }
        if (!normal || setUp.equals(waits.pending(leg))) {
            waits.fail(leg, cause);
        } else if (answer.equals(waits.pending(leg))) {
            waits.giveUp(flow);
        } else {
            waits.interrupt(flow);
        }
    }

    boolean isInCall(int leg) {
        return state.get(leg) != IDLE;
    }

    void forget(int leg) {
        state.set(leg, IDLE);
    }
}
