package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.RrcContainers;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqDecoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.StringView;
import io.iuload.rnc.rab.Admission;
import io.iuload.rnc.rab.RabSpec;
import io.iuload.rnc.security.SecurityContexts;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import java.util.function.BooleanSupplier;

/** Gives a connection the security and the RABs that its Relocation Request asks for (8.7.2). */
public final class TargetResources {
    private final UeContexts ues;
    private final SecurityContexts security;
    private final Rabs rabs;
    private final RabSpec spec;
    private final Admission admission;
    private final RelocationAcknowledge acknowledge;
    private final BooleanSupplier cellIsFull;
    private final BooleanSupplier rabFails;

    public TargetResources(
            RncSettings settings,
            UeContexts ues,
            SecurityContexts security,
            Rabs rabs,
            RabSpec spec,
            Admission admission,
            RelocationAcknowledge acknowledge) {
        this.ues = ues;
        this.security = security;
        this.rabs = rabs;
        this.spec = spec;
        this.admission = admission;
        this.acknowledge = acknowledge;
        cellIsFull = settings.chance("relocation-failures");
        rabFails = settings.chance("relocation-rab-failures");
    }
    /** Returns the cause if the relocation cannot be accepted even in part, and otherwise {@link Causes#NONE}. */
    int allocate(int connection, RelocationRequestIesDecoder ies) {
        if (cellIsFull.getAsBoolean()) {
            return CauseRadioNetwork.NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL;
        }
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        boolean ueInvolved = container.relocationType() == RelocationType.UE_INVOLVED;
        StringView rrc = container.rrcContainer();
        boolean fromGsm = RrcContainers.isInterSystem(rrc.buffer(), rrc.offset(), rrc.length());
        acknowledge.noteRequest(connection, ies, ueInvolved, fromGsm);
        int cause = startSecurity(connection, ies, fromGsm);
        return cause == Causes.NONE && ies.hasRabSetupListRelocReq()
                ? setUpRabs(connection, ies.rabSetupListRelocReq(), ueInvolved)
                : cause;
    }
    /** Within UTRAN the keys are those in the container. Only from another system are they the request's. */
    private int startSecurity(int connection, RelocationRequestIesDecoder ies, boolean fromGsm) {
        if (ies.hasEncryptionInformation() && !ies.hasIntegrityProtectionInformation()) {
            return CauseProtocol.SEMANTIC_ERROR;
        }
        int ue = ues.of(connection);
        security.readOffer(
                ies.hasIntegrityProtectionInformation() ? ies.integrityProtectionInformation() : null,
                ies.hasEncryptionInformation() ? ies.encryptionInformation() : null);
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        if (!fromGsm && !container.hasCipheringKey()) {
            security.noteNoCipherKey();
        }
        int cause = security.refusalCause(ue);
        if (cause != Causes.NONE) {
            return cause;
        }
        security.start(connection);
        if (fromGsm ? ies.hasIntegrityProtectionInformation() : container.hasIntegrityProtectionKey()) {
            security.integrity()
                    .setKey(
                            ue,
                            fromGsm ? ies.integrityProtectionInformation().key() : container.integrityProtectionKey());
        }
        if (fromGsm ? ies.hasEncryptionInformation() : container.hasCipheringKey()) {
            security.encryption()
                    .setKey(ue, fromGsm ? ies.encryptionInformation().key() : container.cipheringKey());
        }
        return Causes.NONE;
    }

    private int setUpRabs(int connection, RabSetupListRelocReqDecoder list, boolean negotiable) {
        while (list.hasNext()) {
            RabSetupItemRelocReqDecoder item = list.next().rabSetupItemRelocReq();
            if (rabs.find(connection, item.rabId()) != NONE) {
                return CauseProtocol.SEMANTIC_ERROR;
            }
            int rab = rabs.add(connection, item.rabId());
            if (rab == NONE) {
                return CauseMisc.NO_RESOURCE_AVAILABLE;
            }
            acknowledge.setFailureCause(rab, setUpRab(rab, item, negotiable));
        }
        return rabs.first(connection, Flag.ESTABLISHED) != NONE
                ? Causes.NONE
                : acknowledge.failureCause(rabs.first(connection));
    }

    private int setUpRab(int rab, RabSetupItemRelocReqDecoder item, boolean negotiable) {
        spec.read(rab, item, negotiable);
        spec.require(!rabFails.getAsBoolean(), CauseRadioNetwork.UNABLE_TO_ESTABLISH_DURING_RELOCATION);
        int cause = spec.cause() == Causes.NONE ? admission.applyRabLimit(spec) : spec.cause();
        if (cause == Causes.NONE) {
            cause = admission.admit(rab, spec);
        }
        if (cause == Causes.NONE) {
            rabs.raise(rab, Flag.ESTABLISHED);
            if (item.hasDataVolumeReportingIndication()
                    && item.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT) {
                rabs.raise(rab, Flag.REPORTS_VOLUME);
            }
        }
        return cause;
    }
}
