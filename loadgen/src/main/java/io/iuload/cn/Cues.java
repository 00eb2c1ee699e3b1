package io.iuload.cn;

import static java.util.Objects.requireNonNull;

import io.iuload.iu.Causes;
import io.iuload.nas.Cue;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.Template;
import io.iuload.table.Table;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** The steps that wait for the RNC to start a procedure: {@code await}, and {@code rnc-starts}, which cues it first. */
final class Cues {
    private final CoreNetwork core;
    private final Map<String, Procedure> procedures = new TreeMap<>();

    Cues(CoreNetwork core) {
        this.core = core;
        core.compiler.add("await", "procedure", this::await);
        core.compiler.add("rnc-starts", "procedure", reader -> {
            String name = reader.options.get("procedure").word("procedure", procedures.keySet());
            return cue(reader, requireNonNull(procedures.get(name)), name, 0);
        });
    }

    void add(Procedure procedure) {
        add(procedure.name, procedure);
    }

    void add(String name, Procedure procedure) {
        procedures.put(name, procedure);
    }

    private Step.Action await(StepReader reader) {
        Procedure procedure = reader.options.get("procedure").oneOf("procedure", procedures);
        declare(reader, procedure);
        // What is awaited may have come already, and taken the connection with it.
        reader.step.needs = Step.Needs.NOTHING;
        core.ues.willRecall(procedure);
        return (step, ue, connection) -> {
            if (core.ues.recall(ue, procedure)) {
                return;
            }
            if (connection == Table.NONE) {
                core.flows.fail(ue, Causes.NO_CONNECTION);
            } else {
                core.transactions.stopClock(procedure.await(step, connection));
            }
        };
    }

    Step.Action cue(StepReader reader, Procedure procedure, String name, int flags) {
        declare(reader, procedure);
        reader.needsSimulatedRnc(
                "sends a cue that only iuload's simulated RNC follows; at a real RNC, cause the procedure on the radio side or by O&M, and wait for it with \"await: "
                        + awaitedAs(procedure) + "\"");
        DirectBuffer nas = new Cue(reader.domain(), name, flags).toBuffer();
        RanapPduEncoder pdu = core.outbox.begin();
        pdu.directTransfer().protocolIes().nasPdu(nas, 0, nas.capacity()).sapi(Sapi.SAPI_0);
        Template template = pdu.finishTemplate();
        return (step, ue, connection) -> {
            core.outbox.load(template);
            procedure.await(step, connection);
            step.send(connection);
        };
    }

    /** The name that {@code await} knows it by. */
    private String awaitedAs(Procedure procedure) {
        return procedures.containsKey(procedure.name)
                ? procedure.name
                : procedures.entrySet().stream()
                        .filter(entry -> entry.getValue().equals(procedure))
                        .findFirst()
                        .orElseThrow()
                        .getKey();
    }

    private static void declare(StepReader reader, Procedure procedure) {
        reader.needsConnection();
        reader.step.primary = procedure;
        reader.scope.doubt();
    }
}
