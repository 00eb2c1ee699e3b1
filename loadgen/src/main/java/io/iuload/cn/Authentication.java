package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.load.Draws;
import io.iuload.nas.Aka;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.table.LongColumn;

/** Authentication (TS 24.008, 4.3.2 and 4.7.7), with the core as its own authentication centre (TS 33.102, 6.3). */
final class Authentication extends Procedure {
    /** The low bits of a sequence number are an index, for which a USIM keeps the rest apart (TS 33.102, C.3.2). */
    private static final int INDEX_BITS = 5;

    private static final long SQN_MASK = (1L << 48) - 1;

    private final NasLayer nas;
    private final Register register;
    private final Aka aka = new Aka();
    /** Of a UE: what its RAND is made from. */
    private final LongColumn nonce;
    /** In a subscriber's CS entry: its last sequence number plus one, once this run has used any. */
    private final LongColumn lastSqn;

    private final int resynchronisations;

    Authentication(CoreNetwork core, NasLayer nas) {
        super(core, "authentication", NO_CODE);
        this.nas = nas;
        register = nas.register;
        nonce = core.ues.table.longColumn();
        lastSqn = register.contexts.table.longColumn();
        resynchronisations = core.catalog.event("resynchronisations");
        core.compiler.add("authenticate", "domain", reader -> {
            reader.sends(this, MessageType.DIRECT_TRANSFER);
            return this::start;
        });
        nas.on(this::onResponse, NasType.AUTHENTICATION_RESPONSE, NasType.AUTHENTICATION_AND_CIPHERING_RESPONSE);
        nas.on(this::onFailure, NasType.AUTHENTICATION_FAILURE, NasType.AUTHENTICATION_AND_CIPHERING_FAILURE);
    }

    private void start(Step step, int ue, int connection) {
        if (nas.identification.interposes(step, ue, connection)) {
            return;
        }
        if (register.entry(connection) == NONE) {
            int transaction = transactions.open(this, ue, connection, step);
            transactions.stopClock(transaction);
            nas.mobility.rejectStranger(connection);
            transactions.fail(transaction, Causes.UNKNOWN_SUBSCRIBER);
        } else {
            nas.load(challenge(connection));
            request(step, connection);
        }
    }

    private NasWriter challenge(int connection) {
        int ue = connections.ue(connection);
        int entry = register.entry(connection);
        int subscriber = Contexts.subscriber(entry);
        int home = Contexts.row(subscriber, Domain.CS);
        long last = lastSqn.get(home) == 0 ? register.directory.sqn(subscriber) : lastSqn.get(home) - 1;
        long sqn = (((last >>> INDEX_BITS) + 1) << INDEX_BITS
                        | Contexts.domain(entry).ordinal())
                & SQN_MASK;
        lastSqn.set(home, sqn + 1);
        nonce.set(ue, Draws.derive(core.ues.draw(ue), sqn));
        return nas.downlink.authenticationRequest(
                Contexts.domain(entry),
                nextKeySequence(entry),
                begin(connection).challenge(sqn, register.directory.amf(subscriber)));
    }

    /** Computing it again costs less than keeping a vector for each UE. */
    private Aka begin(int connection) {
        long high = nonce.get(connections.ue(connection));
        return aka.begin(
                register.directory.key(Contexts.subscriber(register.entry(connection))), high, Draws.derive(high, 0));
    }

    private int nextKeySequence(int entry) {
        return (register.contexts.keySequence(entry) + 1) % NasReader.NO_KEY;
    }

    private boolean onResponse(int connection, NasReader response) {
        int transaction = transactions.find(this, connection);
        if (transaction == NONE) {
            return false;
        }
        int entry = register.entry(connection);
        if (response.hasResponse(begin(connection).derive().res())) {
            register.contexts.setKeys(entry, nextKeySequence(entry), aka);
            transactions.succeed(transaction);
        } else {
            refuse(transaction, connection, Causes.WRONG_RESPONSE);
        }
        return true;
    }

    /** A USIM that is ahead says by how much, and gets one more challenge (TS 33.102, 6.3.5). */
    private boolean onFailure(int connection, NasReader failure) {
        int transaction = transactions.find(this, connection);
        if (transaction == NONE) {
            return false;
        }
        boolean mendable = failure.cause() == NasCauses.SYNCH_FAILURE
                && transactions.state.add(transaction, 1) == 1
                && failure.resynchronisation(begin(connection));
        long sqn = mendable ? aka.recover() : Aka.FORGED;
        if (sqn == Aka.FORGED) {
            refuse(transaction, connection, failure.cause());
        } else {
            lastSqn.set(Contexts.row(Contexts.subscriber(register.entry(connection)), Domain.CS), sqn + 1);
            core.stats().note(resynchronisations);
            transactions.restartTimer(transaction);
            nas.send(connection, challenge(connection));
        }
        return true;
    }

    private void refuse(int transaction, int connection, int cause) {
        nas.send(connection, nas.downlink.authenticationReject(connections.domain(connection)));
        transactions.fail(transaction, cause);
    }
}
