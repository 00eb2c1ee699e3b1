package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Algorithms;
import io.iuload.iu.BitRates;
import io.iuload.iu.RrcContainers;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RelocationRequestIesEncoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerEncoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The {@code relocate-in} step: the core stands in for a source RNC, or for a BSS, and so opens a connection itself. */
final class InboundRelocation implements Step.Action {
    private static final DirectBuffer SOURCE_KEY =
            new UnsafeBuffer(HexFormat.of().parseHex("00112233445566778899aabbccddeeff"));

    private final Core core;
    private final RelocationResourceAllocation allocation;
    private final RelocationRequest request;
    private final List<RabSteps.Wanted> wanted;
    private final DirectBuffer rrcContainer;
    private final RelocationType type;
    private final int cause;
    private final int offer;
    private final int instances;
    private final int flags;
    private final boolean fromGsm;
    private final boolean withCnId;
    /** By RNC. There are none where the container names the UE. */
    private final List<RelocationRequest.Prepared> prepared = new ArrayList<>();

    private final int[] rates = new int[BitRates.COUNT];

    InboundRelocation(RelocationResourceAllocation allocation, StepReader reader) {
        this.allocation = allocation;
        core = allocation.core;
        request = new RelocationRequest(core);
        Options options = reader.options;
        reader.willOpen();
        wanted = RabSteps.readSetups(reader, options, options.get("bearer", "").items(0, RabRequest.MAX_RABS));
        reader.opens(allocation, MessageType.RELOCATION_REQUEST);
        fromGsm = options.get("from", "utran")
                .word("system", List.of("utran", "gsm"))
                .equals("gsm");
        type = options.get("type", "ue-involved").oneOf(RelocationType.class);
        if (fromGsm && type != RelocationType.UE_INVOLVED) {
            throw options.get("type").error("a handover from GSM always involves the UE");
        }
        cause = reader.cause("relocation-desirable-for-radio-reasons");
        offer = core.procedures.security.parseOffer(options, true);
        instances = options.get("iu-instances", "1").integer(1, 2);
        withCnId = options.flag("global-cn-id", core.outbox.sendsGlobalCnId());
        boolean cancel = options.flag("cancel", false);
        if (cancel) {
            reader.scope.close(reader.domain());
        }
        rrcContainer = options.find("rrc-container")
                .<DirectBuffer>map(node -> new UnsafeBuffer(node.hex(1, 8192)))
                .orElse(placeholder(fromGsm, cancel));
        flags = (cancel ? RelocationResourceAllocation.CANCEL : 0)
                | (options.flag("send-twice", false) ? RelocationResourceAllocation.REPEATED : 0)
                | (instances == 2 ? RelocationResourceAllocation.TWO_INSTANCES : 0)
                | (type == RelocationType.UE_INVOLVED ? RelocationResourceAllocation.UE_INVOLVED : 0);
        if (options.find("expect").isPresent()) {
            reader.scope.doubt();
        }
        for (int i = 0; type == RelocationType.UE_INVOLVED && i < core.rncCount(); i++) {
            int rnc = i;
            prepared.add(
                    request.prepare(reader.domain(), cause, ies -> container(ies, NONE, rnc), wanted, offer, withCnId));
        }
    }

    private static DirectBuffer placeholder(boolean fromGsm, boolean cancel) {
        if (fromGsm) {
            return cancel ? RrcContainers.UE_WAITS_IN_GSM : RrcContainers.UE_APPEARS_FROM_GSM;
        }
        return cancel ? RrcContainers.UE_WAITS : RrcContainers.UE_APPEARS;
    }

    @Override
    public void start(Step step, int ue, int connection) {
        int rnc = core.ues.rnc.get(ue);
        int route = Core.route(rnc, step.domain);
        int target = core.rabs.hasRoomFor(wanted.size()) ? core.connections.allocate(ue, route) : NONE;
        if (target == NONE) {
            core.flows.outOfRoom(ue);
            return;
        }
        for (int i = 0; i < wanted.size(); i++) {
            int rab = core.rabs.add(target, wanted.get(i).id(), wanted.get(i).bearer());
            core.rabs.rates.store(rab, BearerWriter.rates(core.rabs.bearer(rab), rates));
        }
        if (!prepared.isEmpty() && core.ues.hasUsualImsi(ue)) {
            request.patch(prepared.get(rnc), target, offer);
        } else {
            container(request.begin(target, cause), ue, rnc);
            request.end(target, offer, type == RelocationType.UE_INVOLVED, withCnId);
        }
        step.edit(ue, target);
        allocation.start(target, step, offer, flags);
    }

    /** Within UTRAN the keys in use come in the container; from GSM they come only in the request. */
    private void container(RelocationRequestIesEncoder ies, int ue, int target) {
        SourceRncToTargetRncTransparentContainerEncoder container = ies.sourceToTargetTransparentContainer()
                .rrcContainer(rrcContainer, 0, rrcContainer.capacity())
                .numberOfIuInstances(instances)
                .relocationType(type);
        SecurityModeControl security = core.procedures.security;
        if (!fromGsm && offer != SecurityModeControl.NO_OFFER) {
            container
                    .chosenIntegrityProtectionAlgorithm(security.preferredIntegrity(offer))
                    .integrityProtectionKey(SOURCE_KEY, 0);
            if (security.offersEncryption(offer) && security.preferredEncryption(offer) != Algorithms.NO_ENCRYPTION) {
                container
                        .chosenEncryptionAlgorithForSignalling(security.preferredEncryption(offer))
                        .cipheringKey(SOURCE_KEY, 0);
            }
        }
        if (type == RelocationType.UE_INVOLVED) {
            Network.Rnc rnc = core.network.rncs().get(target);
            container.targetCellId(rnc.id() << 16 | rnc.sac());
        } else {
            container.dRnti(ue & 0xFFFFF);
        }
    }
}
