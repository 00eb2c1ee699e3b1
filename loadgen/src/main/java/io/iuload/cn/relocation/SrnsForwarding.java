package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Outbox;
import io.iuload.iu.Proposals;
import io.iuload.iu.RabContexts;
import io.iuload.load.Draws;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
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
public final class SrnsForwarding implements CoreProcedure {
    private final Signalling signalling;
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Ues ues;
    private final Connections connections;
    private final Rabs rabs;

    private final Procedure dataForwarding;
    private final RabContexts contexts;
    private final int[] ids = new int[Rabs.MAX_RABS];
    private final Rule knownRab;
    private final Procedure procedure;

    public SrnsForwarding(
            Profile profile,
            Definitions definitions,
            Signalling signalling,
            ReceivedMessage received,
            Outbox outbox,
            Ues ues,
            Connections connections,
            Rabs rabs) {
        this.signalling = signalling;
        this.received = received;
        this.outbox = outbox;
        this.ues = ues;
        this.connections = connections;
        this.rabs = rabs;
        procedure = definitions
                .procedure("forward-srns-context", ProcedureCode.FORWARD_SRNS_CONTEXT)
                .countedOnly();
        dataForwarding = definitions
                .procedure("srns-data-forward", ProcedureCode.SRNS_DATA_FORWARD)
                .onlyBySteps()
                .countedOnly();
        contexts = new RabContexts(Proposals.parse(profile.section("proposals")));
        knownRab = definitions.rule("context-for-unknown-rab", "8.13.2");
    }

    @Override
    public void register(Registry registry) {
        registry.step("forward-srns-context", "id", this::parseContext);
        registry.step("srns-data-forward", "id", this::parseData);
        registry.onMessage(MessageType.FORWARD_SRNS_CONTEXT, this::onContext);
    }

    private Step.Action parseContext(StepReader reader) {
        reader.only(Domain.PS);
        reader.tells(procedure, MessageType.FORWARD_SRNS_CONTEXT);
        int[] named = reader.rabIds();
        boolean rohc = reader.options().flag("rohc", true);
        return (step, ue, connection) -> {
            int count = rabs.select(connection, named, ids);
            if (count == 0) {
                return;
            }
            ForwardSrnsContextEncoder message = outbox.begin().forwardSrnsContext();
            RabContextListEncoder list = message.protocolIes().rabContextList().count(count);
            for (int i = 0; i < count; i++) {
                contexts.write(list, ids[i], Draws.derive(ues.imsi(ue), ids[i]), rohc);
            }
            if (rohc) {
                contexts.finish(message);
            }
            signalling.tell(procedure, step, connection);
        };
    }

    private Step.Action parseData(StepReader reader) {
        reader.only(Domain.PS);
        reader.tells(dataForwarding, MessageType.SRNS_DATA_FORWARD_COMMAND);
        return (step, ue, connection) -> {
            SrnsDataForwardCommandIesEncoder ies =
                    outbox.begin().srnsDataForwardCommand().protocolIes();
            int count = rabs.countEstablished(connection);
            if (count > 0) {
                RabDataForwardingListEncoder list = ies.rabDataForwardingList().count(count);
                for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
                    if (rabs.isEstablished(rab)) {
                        tunnel(list, rab);
                    }
                }
            }
            signalling.tell(dataForwarding, step, connection);
        };
    }

    /** Has a RAB's data forwarded to the core's own end of its tunnel. */
    private void tunnel(RabDataForwardingListEncoder list, int rab) {
        DirectBuffer address = outbox.address(Domain.PS, rabs.address(rab, Domain.PS));
        list.add()
                .rabDataForwardingItem()
                .rabId(rabs.id(rab))
                .transportLayerAddress(address, 0, 8 * address.capacity())
                .iuTransportAssociation()
                .gtpTei(rabs.association(rab, Domain.PS));
    }

    /** The message is the same in both directions, so it goes on as it came, with any IE that we do not know. */
    private void onContext(int connection, RanapPduDecoder pdu) {
        boolean known = connections.domain(connection) == Domain.PS;
        for (RabContextListDecoder list = pdu.forwardSrnsContext().protocolIes().rabContextList(); list.hasNext(); ) {
            known &= rabs.find(connection, list.next().rabContextItem().rabId()) != NONE;
        }
        knownRab.check(known || !rabs.isInStep(connection));
        procedure.count();
        int target = connections.partner(connection);
        if (target != NONE) {
            outbox.load(received.octets(), 0, received.octets().capacity());
            outbox.send(target);
        }
    }
}
