package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.RabContexts;
import io.iuload.load.Draws;
import io.iuload.profile.Domain;
import io.iuload.ranap.ForwardSrnsContextEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabContextListDecoder;
import io.iuload.ranap.RabContextListEncoder;
import io.iuload.ranap.RabDataForwardingListEncoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SrnsDataForwardCommandIesEncoder;
import org.agrona.DirectBuffer;

/** SRNS Data Forwarding Initiation (8.12), and SRNS Context Forwarding from the source and to the target (8.13, 8.14). */
final class SrnsForwarding extends Procedure {
    private final Procedure dataForwarding;
    private final RabContexts contexts;
    private final int[] ids = new int[RabRequest.MAX_RABS];
    private final Rule knownRab;

    SrnsForwarding(CoreNetwork core) {
        super(core, "forward-srns-context", ProcedureCode.FORWARD_SRNS_CONTEXT);
        dataForwarding = new Procedure(core, "srns-data-forward", ProcedureCode.SRNS_DATA_FORWARD);
        contexts = new RabContexts(core.proposals);
        knownRab = core.rule("context-for-unknown-rab", "8.13.2");
        core.compiler.add(name, "id", this::parseContext);
        core.compiler.add(dataForwarding.name, "id", this::parseData);
        core.inbox.on(MessageType.FORWARD_SRNS_CONTEXT, this::onContext);
    }

    private Step.Action parseContext(StepReader reader) {
        reader.only(Domain.PS);
        reader.tells(MessageType.FORWARD_SRNS_CONTEXT);
        int[] named = reader.rabIds();
        boolean rohc = reader.options.flag("rohc", true);
        return (step, ue, connection) -> {
            int count = core.rabs.select(connection, named, ids);
            if (count == 0) {
                return;
            }
            ForwardSrnsContextEncoder message = outbox.begin().forwardSrnsContext();
            RabContextListEncoder list = message.protocolIes().rabContextList().count(count);
            for (int i = 0; i < count; i++) {
                contexts.write(list, ids[i], Draws.derive(core.ues.imsi.get(ue), ids[i]), rohc);
            }
            if (rohc) {
                contexts.finish(message);
            }
            tell(step, connection);
        };
    }

    private Step.Action parseData(StepReader reader) {
        reader.only(Domain.PS);
        reader.tells(MessageType.SRNS_DATA_FORWARD_COMMAND);
        return (step, ue, connection) -> {
            SrnsDataForwardCommandIesEncoder ies =
                    outbox.begin().srnsDataForwardCommand().protocolIes();
            int count = core.rabs.countEstablished(connection);
            if (count > 0) {
                RabDataForwardingListEncoder list = ies.rabDataForwardingList().count(count);
                for (int rab = core.rabs.first(connection); rab != NONE; rab = core.rabs.next(rab)) {
                    if (core.rabs.isEstablished(rab)) {
                        tunnel(list, rab);
                    }
                }
            }
            dataForwarding.tell(step, connection);
        };
    }

    /** Has a RAB's data forwarded to the core's own end of its tunnel. */
    private void tunnel(RabDataForwardingListEncoder list, int rab) {
        DirectBuffer address = core.outbox.address(Domain.PS, core.rabs.address(rab, Domain.PS));
        list.add()
                .rabDataForwardingItem()
                .rabId(core.rabs.id(rab))
                .transportLayerAddress(address, 0, 8 * address.capacity())
                .iuTransportAssociation()
                .gtpTei(core.rabs.association(rab, Domain.PS));
    }

    /** The message is the same in both directions, so it goes on as it came, with any IE that we do not know. */
    private void onContext(int connection, RanapPduDecoder pdu) {
        boolean known = connections.domain(connection) == Domain.PS;
        for (RabContextListDecoder list = pdu.forwardSrnsContext().protocolIes().rabContextList(); list.hasNext(); ) {
            known &= core.rabs.find(connection, list.next().rabContextItem().rabId()) != NONE;
        }
        knownRab.check(known || !core.rabs.isInStep(connection));
        count();
        int target = connections.partner.get(connection);
        if (target != NONE) {
            outbox.load(core.inbox.current(), 0, core.inbox.current().capacity());
            outbox.send(target);
        }
    }
}
