package io.iuload.cn.connection;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.RncInitiatedSteps;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Outbox;
import io.iuload.nas.Downlink;
import io.iuload.nas.Filler;
import io.iuload.nas.Identity;
import io.iuload.nas.NasWriter;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.DirectTransferIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.Template;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** Direct Transfer (8.23). By default it asks the UE for its identity, and is timed until the answer. */
public final class DirectTransfer implements CoreProcedure {
    private final Signalling signalling;
    private final Outbox outbox;
    private final RncInitiatedSteps rncSteps;
    private final NasUser nasUser;

    private final Procedure procedure;

    public DirectTransfer(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            RncInitiatedSteps rncSteps,
            NasUser nasUser) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.rncSteps = rncSteps;
        this.nasUser = nasUser;
        procedure = definitions.procedure("direct-transfer", ProcedureCode.DIRECT_TRANSFER);
    }

    @Override
    public void register(Registry registry) {
        registry.step("direct-transfer", "nas", this::parse);
        registry.rncMayStart(procedure);
        registry.onMessage(MessageType.DIRECT_TRANSFER, this::onTransfer);
    }

    private void onTransfer(int connection, RanapPduDecoder pdu) {
        if (!nasUser.onNas(connection, pdu.directTransfer().protocolIes().nasPdu())) {
            signalling.started(procedure, connection);
        }
    }

    private Step.Action parse(StepReader reader) {

        if (Stream.of("nas", "size", "uplink")
                        .flatMap(key -> reader.options().find(key).stream())
                        .count()
                > 1) {
            throw reader.error("give only one of nas, size and uplink");
        }
        Optional<Integer> uplink = reader.options().find("uplink").map(DirectTransfer::size);
        if (uplink.isPresent()) {
            return rncSteps.cue(reader, procedure, Filler.CUE, uplink.get());
        }
        Optional<byte[]> given = reader.options()
                .find("nas")
                .map(node -> node.hex(1, Filler.MAX_OCTETS))
                .or(() -> reader.options().find("size").map(node -> Filler.downlink(reader.domain(), size(node))));
        boolean reply = reader.options().flag("reply", given.isEmpty());
        if (reply) {
            reader.sends(procedure, MessageType.DIRECT_TRANSFER);
        } else {
            reader.tells(procedure, MessageType.DIRECT_TRANSFER);
        }
        RanapPduEncoder pdu = outbox.begin();
        DirectTransferIesEncoder ies = pdu.directTransfer().protocolIes();
        if (given.isPresent()) {
            ies.nasPdu(new UnsafeBuffer(given.get()), 0, given.get().length);
        } else {
            NasWriter nas = new Downlink().identityRequest(reader.domain(), Identity.IMSI);
            ies.nasPdu(nas.buffer(), 0, nas.length());
        }
        ies.sapi(
                reader.options()
                                .get("sapi", "0")
                                .word("SAPI", List.of("0", "3"))
                                .equals("0")
                        ? Sapi.SAPI_0
                        : Sapi.SAPI_3);
        Template template = pdu.finishTemplate();
        return (step, ue, connection) -> {
            outbox.load(template);
            if (reply) {
                signalling.request(procedure, step, connection);
            } else {
                signalling.tell(procedure, step, connection);
            }
        };
    }

    private static int size(YamlNode node) {
        return node.integer(Filler.MIN_OCTETS, Filler.MAX_OCTETS);
    }
}
