package io.iuload.cn.connection;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** CN Invoke Trace (8.17) and CN Deactivate Trace (8.28). */
public final class Trace implements CoreProcedure {
    private final Signalling signalling;
    private final Outbox outbox;
    private final Ues ues;

    private final Procedure deactivation;
    private final UnsafeBuffer imsi = new UnsafeBuffer(new byte[Long.BYTES]);
    private final Procedure procedure;

    public Trace(Definitions definitions, Signalling signalling, Outbox outbox, Ues ues) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.ues = ues;
        procedure = definitions
                .procedure("cn-invoke-trace", ProcedureCode.CN_INVOKE_TRACE)
                .onlyBySteps()
                .countedOnly();
        deactivation = definitions
                .procedure("cn-deactivate-trace", ProcedureCode.CN_DEACTIVATE_TRACE)
                .onlyBySteps()
                .countedOnly();
    }

    @Override
    public void register(Registry registry) {
        registry.step("invoke-trace", "reference", this::parseInvoke);
        registry.step("deactivate-trace", "reference", this::parseDeactivate);
    }

    private Step.Action parseInvoke(StepReader reader) {
        reader.tells(procedure, MessageType.CN_INVOKE_TRACE);
        DirectBuffer reference = reference(reader);
        int type = reader.options().get("type", "0").integer(0, 255);
        return (step, ue, connection) -> {
            outbox.begin()
                    .cnInvokeTrace()
                    .protocolIes()
                    .traceType(type)
                    .traceReference(reference, 0, reference.capacity())
                    .ueId()
                    .imsi(imsi, 0, Imsi.write(ues.imsi(ue), imsi));
            signalling.tell(procedure, step, connection);
        };
    }

    private Step.Action parseDeactivate(StepReader reader) {
        reader.tells(deactivation, MessageType.CN_DEACTIVATE_TRACE);
        DirectBuffer reference = reference(reader);
        return (step, ue, connection) -> {
            outbox.begin().cnDeactivateTrace().protocolIes().traceReference(reference, 0, reference.capacity());
            signalling.tell(deactivation, step, connection);
        };
    }

    private static DirectBuffer reference(StepReader reader) {
        return new UnsafeBuffer(reader.options().get("reference", "000001").hex(2, 3));
    }
}
