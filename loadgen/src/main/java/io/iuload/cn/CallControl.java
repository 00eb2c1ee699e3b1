package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Downlink;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.table.Column;

/** Speech calls from and to a UE, with the core as the other party (TS 24.008, 5). A UE has one call at most. */
final class CallControl {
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

    private final CoreNetwork core;
    private final NasLayer nas;
    private final Downlink downlink;
    private final Column state;
    /** The transaction identifier, as we send it. */
    private final Column identifier;

    private final Column needsRab;
    private final Procedure setUp;
    private final Procedure answer;
    private final Procedure clearing;

    CallControl(CoreNetwork core, NasLayer nas) {
        this.core = core;
        this.nas = nas;
        downlink = nas.downlink;
        state = core.ues.table.column();
        identifier = core.ues.table.column();
        needsRab = core.ues.table.column();
        setUp = new Procedure(core, "call-setup", Procedure.NO_CODE);
        answer = new Procedure(core, "call-answer", Procedure.NO_CODE);
        answer.guardedBy("call-setup", "30s", Causes.NO_ANSWER);
        clearing = new Procedure(core, "call-clearing", Procedure.NO_CODE);
        core.compiler.add("offer-call", "domain", reader -> {
            reader.only(Domain.CS);
            reader.sends(setUp, MessageType.DIRECT_TRANSFER);
            return this::offer;
        });
        core.compiler.add("clear-call", "cause", reader -> {
            reader.only(Domain.CS);
            reader.sends(clearing, MessageType.DIRECT_TRANSFER);
            int cause = NasCauses.parse(reader.options.get("cause", "normal-call-clearing"), "cc");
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

    boolean isInCall(int ue) {
        return state.get(ue) != IDLE;
    }

    private void offer(Step step, int ue, int connection) {
        if (isInCall(ue)) {
            core.flows.fail(ue, USER_BUSY);
            return;
        }
        begin(ue, OFFERED, 0);
        nas.service.onRequest(connection);
        nas.load(downlink.setup(0));
        setUp.request(step, connection);
    }

    private void begin(int ue, int first, int ours) {
        state.set(ue, first);
        identifier.set(ue, ours);
        needsRab.set(ue, 1);
    }

    private boolean onSetup(int connection, NasReader message) {
        int ue = core.connections.ue(connection);
        int ours = message.transaction() ^ NasReader.TO_ORIGINATOR;
        if (!isInCall(ue)) {
            begin(ue, INITIATED, ours);
            nas.service.onRequest(connection);
        } else if (ours != identifier.get(ue)) {
            nas.send(connection, downlink.releaseComplete(ours, USER_BUSY));
        }
        return true;
    }

    /** Takes the next step in setting up the call, if it is our turn. */
    boolean proceed(Step step, int connection, int bearer) {
        int ue = core.connections.ue(connection);
        if (state.get(ue) == INITIATED) {
            state.set(ue, PROCEEDING);
            send(connection, NasType.CALL_PROCEEDING);
        } else if (needsRab.get(ue) != 0) {
            needsRab.set(ue, 0);
            nas.service.assign(step, connection, RAB_ID, bearer);
        } else if (state.get(ue) == PROCEEDING) {
            send(connection, NasType.ALERTING);
            nas.load(downlink.bare(NasType.CONNECT, identifier.get(ue)));
            setUp.request(step, connection);
        } else if (state.get(ue) == OFFERED) {
            core.transactions.stopClock(answer.await(step, connection));
        } else {
            return false;
        }
        return true;
    }

    private boolean isOurs(int ue, NasReader message) {
        return isInCall(ue) && (message.transaction() ^ NasReader.TO_ORIGINATOR) == identifier.get(ue);
    }

    private boolean onProgress(int connection, NasReader message) {
        int ue = core.connections.ue(connection);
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
            clearing.request(step, connection);
        }
    }

    /** A Release that crosses our own is not answered (5.4.5). */
    private boolean onClearing(int connection, NasReader message) {
        int ue = core.connections.ue(connection);
        if (!isOurs(ue, message)) {
            return message.type() != NasType.DISCONNECT;
        }
        int cause = message.cause() == NasReader.ABSENT ? NORMAL_UNSPECIFIED : message.cause();
        giveUp(setUp, connection, cause);
        giveUp(answer, connection, cause);
        needsRab.set(ue, 0);
        int transaction = core.transactions.find(clearing, connection);
        if (message.type() == NasType.DISCONNECT) {
            state.set(ue, RELEASING);
            if (transaction == NONE) {
                core.transactions.open(clearing, ue, connection, null);
            }
            send(connection, NasType.RELEASE);
            return true;
        }
        if (message.type() == NasType.RELEASE && state.get(ue) != RELEASING) {
            send(connection, NasType.RELEASE_COMPLETE);
        }
        state.set(ue, IDLE);
        if (transaction == NONE || core.transactions.step(transaction) == null) {
            nas.service.onFinished(connection);
        }
        if (!nas.answer(clearing, connection, Causes.NONE)) {
            clearing.count();
        }
        return true;
    }

    /** A user may hang up before the call is through, which is no failure. */
    private void giveUp(Procedure procedure, int connection, int cause) {
        int transaction = core.transactions.find(procedure, connection);
        if (transaction != NONE && cause == NasCauses.NORMAL_CALL_CLEARING) {
            core.transactions.abandon(transaction);
        } else if (transaction != NONE) {
            core.transactions.fail(transaction, cause);
        }
    }

    private void send(int connection, NasType type) {
        nas.send(connection, downlink.bare(type, identifier.get(core.connections.ue(connection))));
    }
}
