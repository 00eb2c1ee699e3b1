package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.load.Draws;
import io.iuload.nas.Aka;
import io.iuload.nas.Contexts;
import io.iuload.nas.Downlink;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.table.Bits;
import io.iuload.table.LongColumn;

/** Authentication (TS 24.008, 4.3.2 and 4.7.7), with the core as its own authentication centre (TS 33.102, 6.3). */
final class Authentication implements CoreProcedure {
    /** The low bits of a sequence number are an index, for which a USIM keeps the rest apart (TS 33.102, C.3.2). */
    private static final int INDEX_BITS = 5;

    private static final long SQN_MASK = (1L << 48) - 1;

    private final Signalling signalling;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final SubscriberRegister register;
    private final NasTransfer nas;
    private final Downlink downlink;
    private final Identification identification;
    private final MobilityManagement mobility;

    private final Aka aka = new Aka();
    /** Of a UE: what its RAND is made from. */
    private final LongColumn nonce;
    /** In a subscriber's CS entry: whether this run has used a sequence number, and the last one. */
    private final Bits hasLastSqn;

    private final LongColumn lastSqn;

    /** Of a transaction: the USIM has been given its second challenge. */
    private final Bits resynchronised;

    private final EventCounter resynchronisations;
    private final Procedure procedure;

    Authentication(
            Definitions definitions,
            Signalling signalling,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            SubscriberRegister register,
            NasTransfer nas,
            Downlink downlink,
            Identification identification,
            MobilityManagement mobility) {
        this.signalling = signalling;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.register = register;
        this.nas = nas;
        this.downlink = downlink;
        this.identification = identification;
        this.mobility = mobility;
        procedure = definitions.procedure("authentication");
        nonce = ues.table().longColumn();
        lastSqn = register.contexts().table.longColumn();
        hasLastSqn = register.contexts().table.bits(1);
        resynchronised = transactions.table().bits(1);
        resynchronisations = definitions.event("resynchronisations");
    }

    @Override
    public void register(Registry registry) {
        NasStep.AUTHENTICATE.register(registry, reader -> {
            reader.sends(procedure, MessageType.DIRECT_TRANSFER);
            return this::start;
        });
        nas.on(this::onResponse, NasType.AUTHENTICATION_RESPONSE, NasType.AUTHENTICATION_AND_CIPHERING_RESPONSE);
        nas.on(this::onFailure, NasType.AUTHENTICATION_FAILURE, NasType.AUTHENTICATION_AND_CIPHERING_FAILURE);
    }

    private void start(Step step, int ue, int connection) {
        if (identification.asksForImsiFirst(step, ue, connection)) {
            return;
        }
        if (register.entry(connection) == NONE) {
            int transaction = transactions.open(procedure, ue, connection, step);
            transactions.stopClock(transaction);
            mobility.rejectUnknownSubscriber(connection);
            transactions.fail(transaction, Causes.UNKNOWN_SUBSCRIBER);
        } else {
            nas.load(challenge(connection));
            signalling.request(procedure, step, connection);
        }
    }

    private NasWriter challenge(int connection) {
        int ue = connections.ue(connection);
        int entry = register.entry(connection);
        int subscriber = Contexts.subscriber(entry);
        int home = Contexts.row(subscriber, Domain.CS);
        long last = hasLastSqn.get(home) == 0 ? register.directory().sqn(subscriber) : lastSqn.get(home);
        long sqn = (((last >>> INDEX_BITS) + 1) << INDEX_BITS
                        | Contexts.domain(entry).ordinal())
                & SQN_MASK;
        hasLastSqn.set(home, 1);
        lastSqn.set(home, sqn);
        nonce.set(ue, Draws.derive(flows.draw(ue), sqn));
        return downlink.authenticationRequest(
                Contexts.domain(entry),
                nextKeySequence(entry),
                begin(connection).challenge(sqn, register.directory().amf(subscriber)));
    }

    /** Computing it again costs less than keeping a vector for each UE. */
    private Aka begin(int connection) {
        long high = nonce.get(connections.ue(connection));
        return aka.begin(
                register.directory().key(Contexts.subscriber(register.entry(connection))), high, Draws.derive(high, 0));
    }

    private int nextKeySequence(int entry) {
        return (register.contexts().keySequence(entry) + 1) % NasReader.NO_KEY;
    }

    private boolean onResponse(int connection, NasReader response) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction == NONE) {
            return false;
        }
        int entry = register.entry(connection);
        if (response.hasResponse(begin(connection).derive().res())) {
            register.contexts().setKeys(entry, nextKeySequence(entry), aka);
            transactions.succeed(transaction);
        } else {
            refuse(transaction, connection, Causes.WRONG_RESPONSE);
        }
        return true;
    }

    /** A USIM that is ahead says by how much, and gets one more challenge (TS 33.102, 6.3.5). */
    private boolean onFailure(int connection, NasReader failure) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction == NONE) {
            return false;
        }
        boolean mendable = failure.cause() == NasCauses.SYNCH_FAILURE
                && resynchronised.get(transaction) == 0
                && failure.resynchronisation(begin(connection));
        long sqn = mendable ? aka.recover() : Aka.FORGED;
        if (sqn == Aka.FORGED) {
            refuse(transaction, connection, failure.cause());
        } else {
            lastSqn.set(Contexts.row(Contexts.subscriber(register.entry(connection)), Domain.CS), sqn);
            resynchronised.set(transaction, 1);
            resynchronisations.note();
            transactions.restartTimer(transaction);
            nas.send(connection, challenge(connection));
        }
        return true;
    }

    private void refuse(int transaction, int connection, int cause) {
        nas.send(connection, downlink.authenticationReject(connections.domain(connection)));
        transactions.fail(transaction, cause);
    }
}
