package io.iuload.cn.fault;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.MessageEdit;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.flow.Flows;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.MessageType;
import io.iuload.table.Table;

/** The options with which a step's message is changed ({@code ies}) or spoilt ({@code fault}). */
public final class MessageOptions implements CoreProcedure {
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Flows flows;
    private final FaultReports faults;

    public MessageOptions(ReceivedMessage received, Outbox outbox, Flows flows, FaultReports faults) {
        this.received = received;
        this.outbox = outbox;
        this.flows = flows;
        this.faults = faults;
    }

    @Override
    public void register(Registry registry) {
        registry.messageOption(new MessageEdit.Option("ies", false, this::parseIes));
        registry.messageOption(new MessageEdit.Option("fault", true, this::parseFault));
    }

    private MessageEdit parseIes(YamlNode option, Step compiled, MessageType type) {
        IeOverrides overrides = new IeOverrides(option, type);
        return (step, ue, connection) -> {
            if (overrides.changesMeaning() && connection != Table.NONE) {
                received.exemptFromChecks(connection);
            }
            if (!overrides.apply(outbox)) {
                flows.fail(ue, Causes.TOO_LONG);
            }
        };
    }

    /** Where the RNC must refuse the spoilt message, the sound one follows it, so that the flow goes on either way. */
    private MessageEdit parseFault(YamlNode option, Step compiled, MessageType type) {
        Fault fault = new Fault(option, type);
        faults.add(compiled, fault);
        return (step, ue, connection) -> {
            if (fault.spoil(outbox, flows.draw(ue))) {
                faults.onFaultSent(step, connection);
                if (!fault.kind.isHarmless()) {
                    outbox.send(connection);
                    fault.restore(outbox);
                }
            }
        };
    }
}
