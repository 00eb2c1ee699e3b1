package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.ranap.MessageType;
import io.iuload.table.Column;
import java.util.Map;
import java.util.TreeMap;

/** Identification (TS 24.008, 4.3.3 and 4.7.8), and what any identity of a UE tells. */
final class Identification extends Procedure {
    private static final Map<String, Identity> KINDS =
            new TreeMap<>(Map.of("imsi", Identity.IMSI, "imei", Identity.IMEI, "imeisv", Identity.IMEISV));

    private final NasLayer nas;
    /** Of a UE: whether it has given its IMSI, or has been asked for it. */
    private final Column named;

    Identification(CoreNetwork core, NasLayer nas) {
        super(core, "identification", NO_CODE);
        this.nas = nas;
        named = core.ues.table.column();
        core.compiler.add("identify", "type", reader -> {
            reader.sends(this, MessageType.DIRECT_TRANSFER);
            Identity wanted = reader.options.get("type", "imsi").oneOf("identity", KINDS);
            return (step, ue, connection) -> ask(step, connection, wanted);
        });
        nas.on(this::onResponse, NasType.IDENTITY_RESPONSE, NasType.GMM_IDENTITY_RESPONSE);
    }

    /** Asks a UE that we do not know for its IMSI, once, and then has the step start again. Returns whether it did. */
    boolean interposes(Step step, int ue, int connection) {
        if (nas.register.entry(connection) != NONE || named.get(ue) != 0) {
            return false;
        }
        named.set(ue, 1);
        core.flows.again(ue);
        nas.load(nas.downlink.identityRequest(step.domain, Identity.IMSI));
        transactions.await(request(step, connection));
        return true;
    }

    private void ask(Step step, int connection, Identity wanted) {
        nas.load(nas.downlink.identityRequest(step.domain, wanted));
        request(step, connection);
    }

    private boolean onResponse(int connection, NasReader response) {
        learn(connection, response);
        return nas.answer(this, connection, Causes.NONE);
    }

    void learn(int connection, NasReader message) {
        int ue = connections.ue(connection);
        int entry = nas.register.find(message, connections.domain(connection));
        if (message.identity() == Identity.IMSI) {
            named.set(ue, 1);
            core.ues.imsi.set(ue, message.imsi());
        }
        if (entry != NONE) {
            nas.register.bind(ue, entry);
        }
    }
}
