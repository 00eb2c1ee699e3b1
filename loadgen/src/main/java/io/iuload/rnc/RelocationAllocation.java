package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.RrcContainers;
import io.iuload.profile.Checks;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabFailedListEncoder;
import io.iuload.ranap.RabSetupItemRelocReqAckEncoder;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqAckEncoder;
import io.iuload.ranap.RabSetupListRelocReqDecoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesEncoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.StringView;
import io.iuload.table.Column;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;

/** What a target RNC takes from a Relocation Request, and what it says of that in the acknowledge (8.7.2). */
final class RelocationAllocation {
    private static final int NAMES_INTEGRITY = 1;
    private static final int NAMES_ENCRYPTION = 2;
    private static final int UE_INVOLVED = 4;
    private static final int INTER_SYSTEM = 8;

    private final Rnc rnc;
    private final Rabs rabs;
    private final Column request;

    /** Of a RAB that is kept only until the acknowledge has reported it. */
    private final Column failure;

    private final int[] asked = new int[BitRates.COUNT];
    private final BooleanSupplier rabFails;
    private final boolean omitsRabs;
    private final boolean omitsTransport;
    private final boolean omitsContainer;
    private final boolean invertsIntegrity;
    private final boolean release4;
    private final DirectBuffer toSourceRnc;
    private final DirectBuffer toSourceSystem;

    RelocationAllocation(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        request = rnc.ues.connections.column();
        failure = rabs.table.column();
        Settings settings = rnc.settings;
        rabFails = settings.chance("relocation-rab-failures");
        omitsRabs = settings.breaks("relocated-rab-not-reported");
        omitsTransport = settings.breaks("ps-rab-without-transport");
        omitsContainer = settings.breaks("target-container-missing");
        invertsIntegrity = settings.breaks("chosen-integrity-mismatch");
        release4 = new Checks(rnc.profile).isRelease4();
        toSourceRnc = new RrcContainers().physicalChannelReconfiguration(rnc.identity.id());
        toSourceSystem = new RrcContainers().handoverToUtranCommand(rnc.identity.id());
        rnc.outbox.prepare(MessageType.RELOCATION_REQUEST_ACKNOWLEDGE);
    }

    /** Returns the cause if the relocation cannot be accepted even in part. */
    int allocate(int connection, RelocationRequestIesDecoder ies) {
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        boolean involved = container.relocationType() == RelocationType.UE_INVOLVED;
        StringView rrc = container.rrcContainer();
        boolean interSystem = RrcContainers.isInterSystem(rrc.buffer(), rrc.offset(), rrc.length());
        // Within UTRAN, V16.0.0 names a chosen algorithm where the container has its key, and not where one is offered.
        boolean byOffer = interSystem || release4;
        boolean integrity = byOffer ? ies.hasIntegrityProtectionInformation() : container.hasIntegrityProtectionKey();
        boolean encryption = byOffer ? ies.hasEncryptionInformation() : container.hasCipheringKey();
        request.set(
                connection,
                (involved ? UE_INVOLVED : 0)
                        | (interSystem ? INTER_SYSTEM : 0)
                        | (integrity ? NAMES_INTEGRITY : 0)
                        | (encryption ? NAMES_ENCRYPTION : 0));
        int cause = secure(connection, ies);
        if (cause != Causes.NONE || !ies.hasRabSetupListRelocReq()) {
            return cause;
        }
        for (RabSetupListRelocReqDecoder list = ies.rabSetupListRelocReq(); list.hasNext(); ) {
            RabSetupItemRelocReqDecoder item = list.next().rabSetupItemRelocReq();
            if (rabs.find(connection, item.rabId()) != NONE) {
                return CauseProtocol.SEMANTIC_ERROR;
            }
            int rab = rabs.add(connection, item.rabId());
            if (rab == NONE) {
                return CauseMisc.NO_RESOURCE_AVAILABLE;
            }
            failure.set(rab, admit(rab, item, involved));
        }
        return rabs.count(connection, Rabs.ESTABLISHED) > 0 ? Causes.NONE : failure.get(rabs.first(connection));
    }

    /** Within UTRAN the keys are those in the container. Only from another system are they the request's. */
    private int secure(int connection, RelocationRequestIesDecoder ies) {
        if (ies.hasEncryptionInformation() && !ies.hasIntegrityProtectionInformation()) {
            return CauseProtocol.SEMANTIC_ERROR;
        }
        SecurityModeControl security = rnc.security;
        int ue = rnc.ues.of(connection);
        security.read(
                ies.hasIntegrityProtectionInformation() ? ies.integrityProtectionInformation() : null,
                ies.hasEncryptionInformation() ? ies.encryptionInformation() : null);
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        boolean fromGsm = request.has(connection, INTER_SYSTEM);
        if (!fromGsm && !container.hasCipheringKey()) {
            security.forgoCiphering();
        }
        int cause = security.refusal(ue);
        if (cause != Causes.NONE) {
            return cause;
        }
        security.start(connection);
        if (fromGsm ? ies.hasIntegrityProtectionInformation() : container.hasIntegrityProtectionKey()) {
            security.integrity.setKey(
                    ue, fromGsm ? ies.integrityProtectionInformation().key() : container.integrityProtectionKey());
        }
        if (fromGsm ? ies.hasEncryptionInformation() : container.hasCipheringKey()) {
            security.encryption.setKey(ue, fromGsm ? ies.encryptionInformation().key() : container.cipheringKey());
        }
        return Causes.NONE;
    }

    private int admit(int rab, RabSetupItemRelocReqDecoder item, boolean negotiable) {
        RabSpec spec = rnc.rabAssignment.spec.begin(rab);
        spec.userPlane(item.userPlaneInformation());
        spec.parameters(item.rabParameters());
        if (item.hasServiceHandover()) {
            spec.serviceHandover(item.serviceHandover());
        }
        if (negotiable && item.hasIeExtensions() && item.ieExtensions().hasAltRabParameters()) {
            spec.alternatives(item.ieExtensions().altRabParameters());
        }
        System.arraycopy(spec.rates, 0, asked, 0, BitRates.COUNT);
        spec.require(!rabFails.getAsBoolean(), CauseRadioNetwork.UNABLE_TO_ESTABLISH_DURING_RELOCATION);
        int cause = spec.cause != Causes.NONE ? spec.cause : rnc.admission.bound(spec);
        cause = cause != Causes.NONE ? cause : rnc.admission.admit(rab, spec);
        if (cause == Causes.NONE) {
            boolean volume = item.hasDataVolumeReportingIndication()
                    && item.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT;
            rabs.flags.raise(rab, Rabs.ESTABLISHED | (volume ? Rabs.REPORTS_VOLUME : 0));
            rnc.admission.markAssigned(rab, asked, spec.rates);
        }
        return cause;
    }

    void acknowledge(int connection, boolean withContainer) {
        int ue = rnc.ues.of(connection);
        RelocationRequestAcknowledgeIesEncoder ies =
                rnc.outbox.begin().relocationRequestAcknowledge().protocolIes();
        if (withContainer && !omitsContainer && request.has(connection, UE_INVOLVED)) {
            DirectBuffer rrc = request.has(connection, INTER_SYSTEM) ? toSourceSystem : toSourceRnc;
            ies.targetToSourceTransparentContainer()
                    .rrcContainer(rrc, 0, rrc.capacity())
                    .dRnti(ue & 0xFFFFF);
        }
        int accepted = rabs.count(connection, Rabs.ESTABLISHED);
        if (accepted > 0 && !omitsRabs) {
            writeAccepted(ies.rabSetupListRelocReqAck().count(accepted), connection);
        }
        writeFailed(ies, connection);
        if (request.has(connection, NAMES_INTEGRITY) != invertsIntegrity) {
            ies.chosenIntegrityProtectionAlgorithm(Math.max(0, rnc.security.integrity.algorithm(ue)));
        }
        if (request.has(connection, NAMES_ENCRYPTION)) {
            ies.chosenEncryptionAlgorithm(Math.max(0, rnc.security.encryption.algorithm(ue)));
        }
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        rnc.outbox.send(connection);
    }

    private void writeAccepted(RabSetupListRelocReqAckEncoder list, int connection) {
        Domain domain = rnc.domain(connection);
        for (int rab = rabs.with(Rabs.ESTABLISHED, rabs.first(connection));
                rab != NONE;
                rab = rabs.with(Rabs.ESTABLISHED, rabs.next(rab))) {
            RabSetupItemRelocReqAckEncoder item =
                    list.add().rabSetupItemRelocReqAck().rabId(rabs.id(rab));
            if (!omitsTransport) {
                DirectBuffer address = rnc.outbox.address(domain, rnc.address());
                item.transportLayerAddress(address, 0, 8 * address.capacity());
                Outbox.association(item.iuTransportAssociation(), domain, rabs.association(rab, domain));
            }
            if (rabs.isAssigned(rab)) {
                rabs.writeAssigned(item.ieExtensions().assRabParameters(), rab, 0);
            }
        }
    }

    private void writeFailed(RelocationRequestAcknowledgeIesEncoder ies, int connection) {
        int count = 0;
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            count += failure.get(rab) != Causes.NONE ? 1 : 0;
        }
        if (count == 0) {
            return;
        }
        RabFailedListEncoder list = ies.rabFailedList().count(count);
        for (int rab = rabs.first(connection); rab != NONE; ) {
            int next = rabs.next(rab);
            if (failure.get(rab) != Causes.NONE) {
                Causes.write(list.add().rabFailedItem().rabId(rabs.id(rab)).cause(), failure.get(rab));
                rnc.admission.release(rab);
            }
            rab = next;
        }
    }
}
