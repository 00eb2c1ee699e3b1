package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.StringView;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a source RNC's request on to a target RNC that is on a link of ours. */
public final class OnwardRelocation {
    private final Outbox outbox;
    private final Transport transport;
    private final Flows flows;
    private final Connections connections;
    private final Rabs rabs;
    private final SecurityModeControl security;
    private final RelocationRequest relocationRequest;
    private final RelocationResourceAllocation allocation;

    public OnwardRelocation(
            Outbox outbox,
            Transport transport,
            Flows flows,
            Connections connections,
            Rabs rabs,
            SecurityModeControl security,
            RelocationRequest relocationRequest,
            RelocationResourceAllocation allocation) {
        this.outbox = outbox;
        this.transport = transport;
        this.flows = flows;
        this.connections = connections;
        this.rabs = rabs;
        this.security = security;
        this.relocationRequest = relocationRequest;
        this.allocation = allocation;
    }

    /** The RNC is given by its position in the profile, or as -1 if it is not in that. */
    boolean hasLinkTo(int rnc) {
        return rnc >= 0 && rnc < transport.routeCount() / Domain.COUNT;
    }

    List<Procedure> procedures() {
        return allocation.procedures();
    }

    /** Opens a connection to the target, with a copy of each RAB, and sends Relocation Request on it. */
    void start(
            int source,
            int rnc,
            @Nullable Step step,
            int cause,
            RelocationRequiredIesDecoder ies,
            SourceRncToTargetRncTransparentContainerDecoder container) {
        int ue = connections.ue(source);
        boolean room = rabs.hasRoomFor(rabs.countEstablished(source));
        int target = room ? connections.allocate(ue, Routes.of(rnc, connections.domain(source))) : NONE;
        if (target == NONE) {
            flows.failForLackOfRoom(ue);
            return;
        }
        connections.pair(source, target);
        for (int rab = rabs.first(source); rab != NONE; rab = rabs.next(rab)) {
            if (rabs.isEstablished(rab)) {
                rabs.copy(rab, target);
            }
        }
        boolean involved = ies.relocationType() == RelocationType.UE_INVOLVED;
        int offer = security.offerInForce(source);
        StringView octets = ies.sourceToTargetTransparentContainer();
        relocationRequest
                .begin(target, cause)
                .encodedIe(
                        IeId.SOURCE_TO_TARGET_TRANSPARENT_CONTAINER, octets.buffer(), octets.offset(), octets.length());
        relocationRequest.end(target, offer, involved, outbox.sendsGlobalCnId());
        int options = (involved ? RelocationResourceAllocation.UE_INVOLVED : 0)
                | (container.numberOfIuInstances() == 2 ? RelocationResourceAllocation.TWO_INSTANCES : 0);
        allocation.start(
                target,
                step,
                offer,
                SecurityModeControl.Keys.inContainer(
                        container.hasIntegrityProtectionKey(), container.hasCipheringKey()),
                options);
    }
}
