package io.iuload.cn;

import io.iuload.nas.Imsi;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** CN Invoke Trace (8.17) and CN Deactivate Trace (8.28). */
final class Trace extends Procedure {
    private final Procedure deactivation;
    private final UnsafeBuffer imsi = new UnsafeBuffer(new byte[Long.BYTES]);

    Trace(CoreNetwork core) {
        super(core, "cn-invoke-trace", ProcedureCode.CN_INVOKE_TRACE);
        deactivation = new Procedure(core, "cn-deactivate-trace", ProcedureCode.CN_DEACTIVATE_TRACE);
        core.compiler.add("invoke-trace", "reference", this::parseInvoke);
        core.compiler.add("deactivate-trace", "reference", this::parseDeactivate);
    }

    private Step.Action parseInvoke(StepReader reader) {
        reader.tells(MessageType.CN_INVOKE_TRACE);
        DirectBuffer reference = reference(reader);
        int type = reader.options.get("type", "0").integer(0, 255);
        return (step, ue, connection) -> {
            outbox.begin()
                    .cnInvokeTrace()
                    .protocolIes()
                    .traceType(type)
                    .traceReference(reference, 0, reference.capacity())
                    .ueId()
                    .imsi(imsi, 0, Imsi.write(core.ues.imsi.get(ue), imsi));
            tell(step, connection);
        };
    }

    private Step.Action parseDeactivate(StepReader reader) {
        reader.tells(MessageType.CN_DEACTIVATE_TRACE);
        DirectBuffer reference = reference(reader);
        return (step, ue, connection) -> {
            outbox.begin().cnDeactivateTrace().protocolIes().traceReference(reference, 0, reference.capacity());
            deactivation.tell(step, connection);
        };
    }

    private static DirectBuffer reference(StepReader reader) {
        return new UnsafeBuffer(reader.options.get("reference", "000001").hex(2, 3));
    }
}
