package io.iuload.rnc.fault;

import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.MessageType;
import io.iuload.transport.Transport;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Breaks the rules of syntax and of error handling (clause 10), which belong to no procedure. */
public final class ProtocolFaults implements FaultGroup {
    static final DirectBuffer JUNK = new UnsafeBuffer(new byte[] {0});
    private static final int UNKNOWN_IE = 60000;

    private final Transport transport;
    private final ProtocolErrors errors;

    public ProtocolFaults(Transport transport, ProtocolErrors errors) {
        this.transport = transport;
        this.errors = errors;
    }

    @Override
    public void register(FaultRegistry faults) {
        errors.misbehave(
                faults.breaks("faulty-message-not-reported"),
                faults.breaks("criticality-diagnostics-missing"),
                faults.breaks("error-indication-answered"));

        // Each of these is one message more, just before the last one of a connection.
        MessageType last = MessageType.IU_RELEASE_COMPLETE;
        faults.edit("transfer-syntax-error", last, message -> message.sendAhead(JUNK));
        faults.edit("abstract-syntax-error", last, message -> {
            message.draft().locationReport().protocolIes().unknownIe(UNKNOWN_IE, Criticality.REJECT, JUNK, 0, 1);
            message.sendDraft();
        });
        faults.edit("message-not-for-the-core", last, message -> {
            message.draft().srnsDataForwardCommand().protocolIes();
            message.sendDraft();
        });
        faults.edit("malformed-sccp", last, message -> transport.sendMalformed(transport.route(message.connection())));
    }
}
