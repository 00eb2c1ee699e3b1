package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.rab.RabSteps;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.BearerWriter;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Step;
import io.iuload.iu.Algorithms;
import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.iu.RrcContainers;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RelocationRequestIesEncoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerEncoder;
import io.iuload.transport.Routes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The {@code relocate-in} step: the core stands in for a source RNC, or for a BSS, and so opens a connection itself. */
public final class InboundRelocation implements CoreProcedure {
    private static final DirectBuffer SOURCE_KEY =
            new UnsafeBuffer(HexFormat.of().parseHex("00112233445566778899aabbccddeeff"));

    /** The RNC that the core stands in for. */
    private static final int SOURCE_RNC_ID = 4095;

    private final Network network;
    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Ues ues;
    private final Connections connections;
    private final Rabs rabs;
    private final SecurityModeControl security;
    private final RelocationRequest relocationRequest;
    private final RelocationResourceAllocation allocation;

    private final TargetCells cells;

    public InboundRelocation(
            Network network,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Ues ues,
            Connections connections,
            Rabs rabs,
            SecurityModeControl security,
            RelocationRequest relocationRequest,
            RelocationResourceAllocation allocation) {
        this.network = network;
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.ues = ues;
        this.connections = connections;
        this.rabs = rabs;
        this.security = security;
        this.relocationRequest = relocationRequest;
        this.allocation = allocation;
        cells = new TargetCells(network.rncs(), ues.table());
    }

    @Override
    public void register(Registry registry) {
        registry.step("relocate-in", "bearer", Compiled::new);
    }

    /** One such step of a flow. */
    private final class Compiled implements Step.Action {

        private final List<RabSteps.Wanted> wanted;
        private final DirectBuffer rrcContainer;
        private final RelocationType type;
        private final int cause;
        private final int offer;
        private final int instances;
        private final int flags;
        private final boolean hasIntegrityKey;
        private final boolean hasCipheringKey;
        private final SecurityModeControl.Keys keys;
        private final Domain domain;
        private final boolean withCnId;
        /** By RNC. There are none where the container differs from one UE to the next. */
        private final List<RelocationRequest.Prepared> prepared = new ArrayList<>();

        private final int[] rates = new int[BitRates.COUNT];

        Compiled(StepReader reader) {
            Options options = reader.options();
            reader.willOpen();
            wanted = RabSteps.readSetups(
                    reader, options, options.get("bearer", "").items(0, Rabs.MAX_RABS));
            allocation.procedures().forEach(reader::leadsTo);
            reader.opens(allocation.procedure(), MessageType.RELOCATION_REQUEST);
            domain = reader.domain();
            type = options.get("type", "ue-involved").oneOf(RelocationType.class);
            Optional<DirectBuffer> own = options.find("rrc-container").map(node -> new UnsafeBuffer(node.hex(1, 8192)));
            boolean ownIsOfGsm = type == RelocationType.UE_INVOLVED
                    && own.filter(Compiled::isInterSystem).isPresent();
            boolean fromGsm = options.get("from", ownIsOfGsm ? "gsm" : "utran")
                    .word("system", List.of("utran", "gsm"))
                    .equals("gsm");
            if (fromGsm && type != RelocationType.UE_INVOLVED) {
                throw options.get("type").error("a handover from GSM always involves the UE");
            }
            cause = reader.cause("relocation-desirable-for-radio-reasons");
            offer = security.parseOffer(
                    options,
                    true,
                    fromGsm ? SecurityModeControl.Defaults.RELEASE_99 : SecurityModeControl.Defaults.ALL);
            hasIntegrityKey = !fromGsm && offer != SecurityModeControl.NO_OFFER;
            hasCipheringKey = hasIntegrityKey
                    && security.offersEncryption(offer)
                    && security.preferredEncryption(offer) != Algorithms.NO_ENCRYPTION;
            instances = options.get("iu-instances", "1").integer(1, 2);
            withCnId = options.flag("global-cn-id", outbox.sendsGlobalCnId());
            boolean cancel = options.flag("cancel", false);
            if (cancel) {
                reader.scope().close(reader.domain());
            } else if (options.find("expect").isEmpty()) {
                reader.needsSimulatedRnc(
                        "waits for the UE to arrive, and only iuload's simulated RNC makes one up; at a real RNC, add \"cancel: true\"");
            }
            rrcContainer = own.orElseGet(() -> fromGsm
                    ? new RrcContainers().interRatHandoverInfo(security.ueFor(offer))
                    : new RrcContainers()
                            .srnsRelocationInfo(
                                    security.ueFor(offer), SOURCE_RNC_ID, hasIntegrityKey, hasCipheringKey));
            keys = isInterSystem(rrcContainer)
                    ? SecurityModeControl.Keys.OF_THE_REQUEST
                    : SecurityModeControl.Keys.inContainer(hasIntegrityKey, hasCipheringKey);
            flags = (cancel ? RelocationResourceAllocation.CANCEL : 0)
                    | (options.flag("send-twice", false) ? RelocationResourceAllocation.REPEATED : 0)
                    | (instances == 2 ? RelocationResourceAllocation.TWO_INSTANCES : 0)
                    | (type == RelocationType.UE_INVOLVED ? RelocationResourceAllocation.UE_INVOLVED : 0);
            if (options.find("expect").isPresent()) {
                reader.scope().mayLoseConnections();
            }
            List<Network.Rnc> rncs = network.rncs();
            if (type == RelocationType.UE_INVOLVED && rncs.stream().allMatch(rnc -> rnc.cellCount() == 1)) {
                rncs.forEach(rnc -> prepared.add(relocationRequest.prepare(
                        domain,
                        cause,
                        ies -> container(ies).targetCellId(rnc.targetCellId(0)),
                        wanted,
                        offer,
                        withCnId)));
            }
        }

        private static boolean isInterSystem(DirectBuffer container) {
            return RrcContainers.isInterSystem(container, 0, container.capacity());
        }

        @Override
        public void start(Step step, int ue, int connection) {
            int rnc = ues.rnc(ue);
            int route = Routes.of(rnc, step.domain());
            int target = rabs.hasRoomFor(wanted.size()) ? connections.allocate(ue, route) : NONE;
            if (target == NONE) {
                flows.failForLackOfRoom(ue);
                return;
            }
            for (int i = 0; i < wanted.size(); i++) {
                int rab = rabs.add(target, wanted.get(i).id(), wanted.get(i).bearer());
                rabs.storeRates(rab, BearerWriter.rates(rabs.bearer(rab), rates));
            }
            if (!prepared.isEmpty() && ues.hasImsiOfUsualLength(ue)) {
                relocationRequest.patch(prepared.get(rnc), target, offer);
            } else {
                locate(container(relocationRequest.begin(target, cause)), ue, target);
                relocationRequest.end(target, offer, type == RelocationType.UE_INVOLVED, withCnId);
            }
            signalling.edit(step, ue, target);
            allocation.start(target, step, offer, keys, flags);
        }

        /** Within UTRAN the keys in use come in the container; from GSM they come only in the request. */
        private SourceRncToTargetRncTransparentContainerEncoder container(RelocationRequestIesEncoder ies) {
            SourceRncToTargetRncTransparentContainerEncoder container = ies.sourceToTargetTransparentContainer()
                    .rrcContainer(rrcContainer, 0, rrcContainer.capacity())
                    .numberOfIuInstances(instances)
                    .relocationType(type);
            if (hasIntegrityKey) {
                container
                        .chosenIntegrityProtectionAlgorithm(security.preferredIntegrity(offer))
                        .integrityProtectionKey(SOURCE_KEY, 0);
            }
            if (hasCipheringKey) {
                int algorithm = security.preferredEncryption(offer);
                container.chosenEncryptionAlgorithForSignalling(algorithm).cipheringKey(SOURCE_KEY, 0);
                if (domain == Domain.CS || instances == 2) {
                    container.chosenEncryptionAlgorithForCs(algorithm);
                }
                if (domain == Domain.PS || instances == 2) {
                    container.chosenEncryptionAlgorithForPs(algorithm);
                }
            }
            return container;
        }

        /** Says where the target finds the UE: in a cell, or by its context in the drift RNC. */
        private void locate(SourceRncToTargetRncTransparentContainerEncoder container, int ue, int target) {
            int rnc = ues.rnc(ue);
            if (type != RelocationType.UE_INVOLVED) {
                container.dRnti(ue & 0xFFFFF);
            } else if (instances == 2 && allocation.isSecondOfTwo(target)) {
                container.targetCellId(cells.same(ue, rnc));
            } else {
                container.targetCellId(cells.next(ue, rnc));
            }
        }
    }
}
