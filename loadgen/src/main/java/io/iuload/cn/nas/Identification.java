package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.Paging;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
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
import io.iuload.nas.Downlink;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.ranap.MessageType;
import io.iuload.table.Bits;
import java.util.Map;
import java.util.TreeMap;

/** Identification (TS 24.008, 4.3.3 and 4.7.8), and what any identity of a UE tells. */
final class Identification implements CoreProcedure {
    private static final Map<String, Identity> KINDS =
            new TreeMap<>(Map.of("imsi", Identity.IMSI, "imei", Identity.IMEI, "imeisv", Identity.IMEISV));

    private final Signalling signalling;
    private final Flows flows;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;
    private final SubscriberRegister register;
    private final Paging paging;
    private final NasTransfer nas;
    private final Downlink downlink;

    /** Of a UE: whether it has given its IMSI, or has been asked for it. */
    private final Bits named;

    private final Procedure procedure;

    Identification(
            Definitions definitions,
            Signalling signalling,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            SubscriberRegister register,
            Paging paging,
            NasTransfer nas,
            Downlink downlink) {
        this.signalling = signalling;
        this.flows = flows;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        this.register = register;
        this.paging = paging;
        this.nas = nas;
        this.downlink = downlink;
        procedure = definitions.procedure("identification");
        named = ues.table().bits(1);
    }

    @Override
    public void register(Registry registry) {
        NasStep.IDENTIFY.register(registry, reader -> {
            reader.sends(procedure, MessageType.DIRECT_TRANSFER);
            Identity wanted = reader.options().get("type", "imsi").oneOf("identity", KINDS);
            return (step, ue, connection) -> ask(step, connection, wanted);
        });
        nas.on(this::onResponse, NasType.IDENTITY_RESPONSE, NasType.GMM_IDENTITY_RESPONSE);
    }

    /** Asks a UE that we do not know for its IMSI, once, and then has the step start again. Returns whether it did. */
    boolean asksForImsiFirst(Step step, int ue, int connection) {
        if (register.entry(connection) != NONE || named.get(ue) != 0) {
            return false;
        }
        named.set(ue, 1);
        flows.repeatStep(ue);
        nas.load(downlink.identityRequest(step.domain(), Identity.IMSI));
        transactions.await(signalling.request(procedure, step, connection));
        return true;
    }

    private void ask(Step step, int connection, Identity wanted) {
        nas.load(downlink.identityRequest(step.domain(), wanted));
        signalling.request(procedure, step, connection);
    }

    private boolean onResponse(int connection, NasReader response) {
        learn(connection, response);
        return nas.answer(procedure, connection, Causes.NONE);
    }

    void learn(int connection, NasReader message) {
        int ue = connections.ue(connection);
        int entry = register.find(message, connections.domain(connection));
        if (message.identity() == Identity.IMSI) {
            named.set(ue, 1);
            ues.setImsi(ue, message.imsi());
        }
        if (entry != NONE) {
            int other = register.user(entry);
            if (other != NONE && other != ue) {
                paging.giveUp(other, connections.domain(connection));
            }
            register.bind(ue, entry);
        }
    }
}
