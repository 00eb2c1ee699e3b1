package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.iu.Outbox;
import io.iuload.iu.RrcContainers;
import io.iuload.profile.Domain;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabDataForwardingListEncoder;
import io.iuload.ranap.RabRelocationReleaseListEncoder;
import io.iuload.ranap.RabSetupItemRelocReqAckDecoder;
import io.iuload.ranap.RabSetupListRelocReqAckDecoder;
import io.iuload.ranap.RelocationCommandIesEncoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesDecoder;
import io.iuload.ranap.StringView;
import io.iuload.ranap.TargetRncToSourceRncTransparentContainerEncoder;
import java.util.HexFormat;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Sends Relocation Command: with what the target RNC gave, or with what the core makes up in its place. */
public final class RelocationCommands {
    /** A HANDOVER COMMAND of TS 44.018 for a full-rate channel in a test cell. */
    private static final DirectBuffer GSM_HANDOVER_COMMAND =
            new UnsafeBuffer(HexFormat.of().parseHex("062b00010900010105"));

    private final Outbox outbox;
    private final Connections connections;
    private final Rabs rabs;

    private final RrcContainers rrcContainers = new RrcContainers();
    private final UnsafeBuffer ownContainer = new UnsafeBuffer(new byte[32]);
    private final TargetRncToSourceRncTransparentContainerEncoder containerEncoder =
            new TargetRncToSourceRncTransparentContainerEncoder();

    public RelocationCommands(Outbox outbox, Connections connections, Rabs rabs) {
        this.outbox = outbox;
        this.connections = connections;
        this.rabs = rabs;
        outbox.prepare(MessageType.RELOCATION_COMMAND);
    }

    void standInForRnc(int source, int targetRncId) {
        DirectBuffer rrc = rrcContainers.physicalChannelReconfiguration(targetRncId);
        int length = containerEncoder
                .wrap(ownContainer, 0, ownContainer.capacity())
                .rrcContainer(rrc, 0, rrc.capacity())
                .finish();
        outbox.begin().relocationCommand().protocolIes().targetToSourceTransparentContainer(ownContainer, 0, length);
        outbox.send(source);
    }

    /** The core has a radio message only for the CS domain of GSM. For GPRS and E-UTRAN the command goes without one. */
    void standInForOtherSystem(int source, boolean gsm) {
        RelocationCommandIesEncoder ies = outbox.begin().relocationCommand().protocolIes();
        if (gsm && connections.domain(source) == Domain.CS) {
            ies.l3Information(GSM_HANDOVER_COMMAND, 0, GSM_HANDOVER_COMMAND.capacity());
        }
        outbox.send(source);
    }

    void forward(int source, int target, RelocationRequestAcknowledgeIesDecoder acknowledge) {
        RelocationCommandIesEncoder ies = outbox.begin().relocationCommand().protocolIes();
        while (acknowledge.next()) {
            if (acknowledge.id() == IeId.TARGET_TO_SOURCE_TRANSPARENT_CONTAINER) {
                StringView octets = acknowledge.contents();
                ies.targetToSourceTransparentContainer(octets.buffer(), octets.offset(), octets.length());
            }
        }
        int lost = 0;
        for (int rab = rabs.first(source); rab != NONE; rab = rabs.next(rab)) {
            lost += isLost(rab, target) ? 1 : 0;
        }
        if (lost > 0) {
            RabRelocationReleaseListEncoder list =
                    ies.rabRelocationReleaseList().count(lost);
            for (int rab = rabs.first(source); rab != NONE; rab = rabs.next(rab)) {
                if (isLost(rab, target)) {
                    list.add().rabRelocationReleaseItem().rabId(rabs.id(rab));
                }
            }
        }
        if (connections.domain(source) == Domain.PS && acknowledge.hasRabSetupListRelocReqAck()) {
            tunnels(ies, acknowledge.rabSetupListRelocReqAck());
        }
        outbox.send(source);
    }

    /** The source forwards its data straight to the target's end of each tunnel. */
    private static void tunnels(RelocationCommandIesEncoder ies, RabSetupListRelocReqAckDecoder accepted) {
        int count = 0;
        for (int i = 0; i < accepted.count(); i++) {
            count += hasTunnel(accepted.get(i).rabSetupItemRelocReqAck()) ? 1 : 0;
        }
        if (count == 0) {
            return;
        }
        RabDataForwardingListEncoder list = ies.rabDataForwardingList().count(count);
        for (int i = 0; i < accepted.count(); i++) {
            RabSetupItemRelocReqAckDecoder rab = accepted.get(i).rabSetupItemRelocReqAck();
            if (hasTunnel(rab)) {
                StringView address = rab.transportLayerAddress();
                list.add()
                        .rabDataForwardingItem()
                        .rabId(rab.rabId())
                        .transportLayerAddress(address.buffer(), address.offset(), address.bitLength())
                        .iuTransportAssociation()
                        .gtpTei(rab.iuTransportAssociation().gtpTei());
            }
        }
    }

    private static boolean hasTunnel(RabSetupItemRelocReqAckDecoder rab) {
        return rab.hasTransportLayerAddress()
                && rab.hasIuTransportAssociation()
                && rab.iuTransportAssociation().hasGtpTei();
    }

    private boolean isLost(int rab, int target) {
        return rabs.isEstablished(rab) && rabs.find(target, rabs.id(rab)) == NONE;
    }
}
