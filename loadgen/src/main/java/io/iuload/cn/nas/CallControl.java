package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.rab.RabAssignment;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.nas.Downlink;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.table.Bits;

/** Speech calls from and to a UE, with the core as the other party (TS 24.008, 5). A UE has one call at most. */
final class CallControl implements CoreProcedure {
    /** The stream identifier of a UE that names none. */
    static final int RAB_ID = 1;

    private static final int IDLE = 0;
    /** The UE has sent Setup. */
    private static final int INITIATED = 1;

    private static final int PROCEEDING = 2;
    /** We have sent Setup. */
    private static final int OFFERED = 3;

    private static final int ACTIVE = 4;
    /** We have sent Release. */
    private static final int RELEASING = 5;

    private static final int USER_BUSY = NasCauses.cc(17);
    private static final int NORMAL_UNSPECIFIED = NasCauses.cc(31);

    private final Signalling signalling;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final RabAssignment rabAssignment;
    private final NasTransfer nas;
    private final Downlink downlink;
    private final ServiceState service;

    private final Bits state;
    /** The transaction identifier, as we send it. */
    private final Bits identifier;

    private final Bits needsRab;
    private final Procedure setUp;
    private final Procedure answer;
    private final Procedure clearing;

    CallControl(
            Definitions definitions,
            Signalling signalling,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            RabAssignment rabAssignment,
            NasTransfer nas,
            Downlink downlink,
            ServiceState service) {
        this.signalling = signalling;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.rabAssignment = rabAssignment;
        this.nas = nas;
        this.downlink = downlink;
        this.service = service;
        state = ues.table().bits(RELEASING);
        identifier = ues.table().bits(0xF);
        needsRab = ues.table().bits(1);
        setUp = definitions.procedure("call-setup").onlyBySteps();
        answer = definitions.procedure("call-answer");
        answer.guardWith(definitions.timer("call-setup", "30s"), Causes.NO_ANSWER);
        clearing = definitions.procedure("call-clearing");
    }

    @Override
    public void register(Registry registry) {
        NasStep.OFFER_CALL.register(registry, reader -> {
            reader.only(Domain.CS);
            reader.sends(setUp, MessageType.DIRECT_TRANSFER);
            declareProcedures(reader);
            return this::offer;
        });
        NasStep.CLEAR_CALL.register(registry, reader -> {
            reader.only(Domain.CS);
            reader.sends(clearing, MessageType.DIRECT_TRANSFER);
            int cause = NasCauses.parse(reader.options().get("cause", "normal-call-clearing"), "cc");
            return (step, ue, connection) -> clear(step, ue, connection, cause);
        });
        nas.on(this::onSetup, NasType.SETUP, NasType.EMERGENCY_SETUP);
        nas.on(
                this::onProgress,
                NasType.CALL_CONFIRMED,
                NasType.ALERTING,
                NasType.CONNECT,
                NasType.CONNECT_ACKNOWLEDGE);
        nas.on(this::onClearing, NasType.DISCONNECT, NasType.RELEASE, NasType.RELEASE_COMPLETE);
    }

    /** For a step that may set up a call. */
    void declareProcedures(StepReader reader) {
        reader.leadsTo(setUp);
        reader.leadsTo(rabAssignment.procedure());
    }

    boolean isInCall(int ue) {
        return state.get(ue) != IDLE;
    }

    private void offer(Step step, int ue, int connection) {
        if (isInCall(ue)) {
            flows.fail(ue, USER_BUSY);
            return;
        }
        begin(ue, OFFERED, 0);
        service.onRequest(connection);
        nas.load(downlink.setup(0));
        signalling.request(setUp, step, connection);
    }

    private void begin(int ue, int first, int ours) {
        state.set(ue, first);
        identifier.set(ue, ours);
        needsRab.set(ue, 1);
    }

    private boolean onSetup(int connection, NasReader message) {
        int ue = connections.ue(connection);
        int ours = message.transaction() ^ NasReader.TO_ORIGINATOR;
        if (!isInCall(ue)) {
            begin(ue, INITIATED, ours);
            service.onRequest(connection);
        } else if (ours != identifier.get(ue)) {
            nas.send(connection, downlink.releaseComplete(ours, USER_BUSY));
        }
        return true;
    }

    /** Takes the next step in setting up the call, if it is our turn. */
    boolean proceed(Step step, int connection, int bearer) {
        int ue = connections.ue(connection);
        if (state.get(ue) == INITIATED) {
            state.set(ue, PROCEEDING);
            send(connection, NasType.CALL_PROCEEDING);
        } else if (needsRab.get(ue) != 0) {
            needsRab.set(ue, 0);
            rabAssignment.setUp(step, connection, RAB_ID, bearer);
        } else if (state.get(ue) == PROCEEDING) {
            send(connection, NasType.ALERTING);
            nas.load(downlink.bare(NasType.CONNECT, identifier.get(ue)));
            signalling.request(setUp, step, connection);
        } else if (state.get(ue) == OFFERED) {
            transactions.stopClock(signalling.await(answer, step, connection));
        } else {
            return false;
        }
        return true;
    }

    private boolean isOurs(int ue, NasReader message) {
        return isInCall(ue) && (message.transaction() ^ NasReader.TO_ORIGINATOR) == identifier.get(ue);
    }

    private boolean onProgress(int connection, NasReader message) {
        int ue = connections.ue(connection);
        if (!isOurs(ue, message)) {
            return false;
        }
        if (message.type() == NasType.CONNECT && state.get(ue) == OFFERED) {
            state.set(ue, ACTIVE);
            send(connection, NasType.CONNECT_ACKNOWLEDGE);
            if (!nas.answer(answer, connection, Causes.NONE)) {
                answer.count();
            }
        } else if (message.type() == NasType.CONNECT_ACKNOWLEDGE && state.get(ue) == PROCEEDING) {
            state.set(ue, ACTIVE);
        }
        nas.answer(setUp, connection, Causes.NONE);
        return true;
    }

    private void clear(Step step, int ue, int connection, int cause) {
        if (isInCall(ue)) {
            nas.load(downlink.disconnect(identifier.get(ue), cause));
            signalling.request(clearing, step, connection);
        }
    }

    /** A Release that crosses our own is not answered (5.4.5). */
    private boolean onClearing(int connection, NasReader message) {
        int ue = connections.ue(connection);
        if (!isOurs(ue, message)) {
            return message.type() != NasType.DISCONNECT;
        }
        int cause = message.cause() == NasReader.ABSENT ? NORMAL_UNSPECIFIED : message.cause();
        giveUp(setUp, connection, cause);
        giveUp(answer, connection, cause);
        needsRab.set(ue, 0);
        int transaction = connections.transaction(clearing, connection);
        if (message.type() == NasType.DISCONNECT) {
            state.set(ue, RELEASING);
            if (transaction == NONE) {
                transactions.open(clearing, ue, connection, null);
            }
            send(connection, NasType.RELEASE);
            return true;
        }
        if (message.type() == NasType.RELEASE && state.get(ue) != RELEASING) {
            send(connection, NasType.RELEASE_COMPLETE);
        }
        state.set(ue, IDLE);
        if (transaction == NONE || transactions.step(transaction) == null) {
            service.onFinished(connection);
        }
        if (!nas.answer(clearing, connection, Causes.NONE)) {
            clearing.count();
        }
        return true;
    }

    /** A user may hang up before the call is through, which is no failure. */
    private void giveUp(Procedure procedure, int connection, int cause) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction != NONE && cause == NasCauses.NORMAL_CALL_CLEARING) {
            transactions.abandon(transaction);
        } else if (transaction != NONE) {
            transactions.fail(transaction, cause);
        }
    }

    private void send(int connection, NasType type) {
        nas.send(connection, downlink.bare(type, identifier.get(connections.ue(connection))));
    }
}
