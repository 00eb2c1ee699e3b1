package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.RrcContainers;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabFailedListEncoder;
import io.iuload.ranap.RabSetupItemRelocReqAckEncoder;
import io.iuload.ranap.RabSetupListRelocReqAckEncoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesEncoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.rnc.rab.Admission;
import io.iuload.rnc.security.SecurityContexts;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import org.agrona.DirectBuffer;

/** Keeps what a target RNC has to say of a Relocation Request, and sends the acknowledge or the failure (8.7). */
public final class RelocationAcknowledge {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final SecurityContexts security;
    private final Rabs rabs;
    private final Admission admission;
    private final boolean isRelease4;
    private final DirectBuffer rrcToSourceRnc;
    private final DirectBuffer rrcToGsm;

    // These describe a connection's request.
    private final Bits isUeInvolved;
    private final Bits isFromGsm;
    private final Bits namesIntegrity;
    private final Bits namesEncryption;

    /** A RAB that has failed is kept only until the acknowledge has reported it. */
    private final Column failureCauseOf;

    public RelocationAcknowledge(
            RncIdentity identity,
            Outbox outbox,
            ProtocolErrors errors,
            UeContexts ues,
            SecurityContexts security,
            Rabs rabs,
            Admission admission,
            boolean isRelease4) {
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.security = security;
        this.rabs = rabs;
        this.admission = admission;
        this.isRelease4 = isRelease4;
        rrcToSourceRnc = new RrcContainers().physicalChannelReconfiguration(identity.id());
        rrcToGsm = new RrcContainers().handoverToUtranCommand(identity.id());
        isUeInvolved = ues.connections().bits(1);
        isFromGsm = ues.connections().bits(1);
        namesIntegrity = ues.connections().bits(1);
        namesEncryption = ues.connections().bits(1);
        failureCauseOf = rabs.table().column();
        outbox.prepare(MessageType.RELOCATION_REQUEST_ACKNOWLEDGE);
    }

    void noteRequest(int connection, RelocationRequestIesDecoder ies, boolean ueInvolved, boolean fromGsm) {
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        // Within UTRAN, V16.0.0 names a chosen algorithm where the container has its key, and not where one is offered.
        boolean byOffer = fromGsm || isRelease4;
        boolean integrity = byOffer ? ies.hasIntegrityProtectionInformation() : container.hasIntegrityProtectionKey();
        boolean encryption = byOffer ? ies.hasEncryptionInformation() : container.hasCipheringKey();
        isUeInvolved.set(connection, ueInvolved ? 1 : 0);
        isFromGsm.set(connection, fromGsm ? 1 : 0);
        namesIntegrity.set(connection, integrity ? 1 : 0);
        namesEncryption.set(connection, encryption ? 1 : 0);
    }

    void setFailureCause(int rab, int cause) {
        failureCauseOf.set(rab, cause);
    }

    int failureCause(int rab) {
        return failureCauseOf.get(rab);
    }
    /** Frees all that the connection has been given, and sends Relocation Failure. */
    void refuse(int connection, int cause) {
        ues.detach(connection);
        Causes.write(outbox.begin().relocationFailure().protocolIes().cause(), cause);
        outbox.send(connection);
    }

    public void send(int connection, boolean withContainer) {
        int ue = ues.of(connection);
        RelocationRequestAcknowledgeIesEncoder ies =
                outbox.begin().relocationRequestAcknowledge().protocolIes();
        if (withContainer && isUeInvolved.get(connection) != 0) {
            DirectBuffer rrc = isFromGsm.get(connection) != 0 ? rrcToGsm : rrcToSourceRnc;
            ies.targetToSourceTransparentContainer()
                    .rrcContainer(rrc, 0, rrc.capacity())
                    .dRnti(ue & 0xFFFFF);
        }
        writeAcceptedRabs(ies, connection);
        writeAndReleaseFailedRabs(ies, connection);
        if (namesIntegrity.get(connection) != 0) {
            ies.chosenIntegrityProtectionAlgorithm(security.integrity().algorithm(ue));
        }
        if (namesEncryption.get(connection) != 0) {
            ies.chosenEncryptionAlgorithm(security.encryption().algorithm(ue));
        }
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(connection);
    }

    private void writeAcceptedRabs(RelocationRequestAcknowledgeIesEncoder ies, int connection) {
        int count = rabs.count(connection, Flag.ESTABLISHED);
        if (count == 0) {
            return;
        }
        Domain domain = ues.domain(connection);
        RabSetupListRelocReqAckEncoder list = ies.rabSetupListRelocReqAck().count(count);
        for (int rab = rabs.first(connection, Flag.ESTABLISHED); rab != NONE; rab = rabs.next(rab, Flag.ESTABLISHED)) {
            RabSetupItemRelocReqAckEncoder item =
                    list.add().rabSetupItemRelocReqAck().rabId(rabs.id(rab));
            DirectBuffer address = outbox.address(domain, rabs.address());
            item.transportLayerAddress(address, 0, Byte.SIZE * address.capacity());
            Outbox.association(item.iuTransportAssociation(), domain, rabs.transportAssociation(rab, domain));
            if (rabs.isNegotiated(rab)) {
                rabs.writeNegotiatedRates(item.ieExtensions().assRabParameters(), rab);
            }
        }
    }

    private void writeAndReleaseFailedRabs(RelocationRequestAcknowledgeIesEncoder ies, int connection) {
        int count = 0;
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            count += failureCause(rab) != Causes.NONE ? 1 : 0;
        }
        if (count == 0) {
            return;
        }
        RabFailedListEncoder list = ies.rabFailedList().count(count);
        for (int rab = rabs.first(connection); rab != NONE; ) {
            int next = rabs.next(rab);
            if (failureCause(rab) != Causes.NONE) {
                Causes.write(list.add().rabFailedItem().rabId(rabs.id(rab)).cause(), failureCause(rab));
                admission.release(rab);
            }
            rab = next;
        }
    }
}
