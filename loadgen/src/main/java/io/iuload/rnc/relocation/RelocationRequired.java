package io.iuload.rnc.relocation;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.RrcContainers;
import io.iuload.iu.SimulatedUe;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RelocationRequiredIesEncoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerEncoder;
import io.iuload.ranap.TargetRncIdEncoder;
import io.iuload.rnc.security.SecurityContexts;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.UeContexts;
import io.iuload.rnc.state.UeLocations;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Encodes and sends Relocation Required. Both domains of a UE get the same transparent container. */
public final class RelocationRequired {
    private final RncIdentity identity;
    private final Outbox outbox;
    private final UeContexts ues;
    private final UeLocations locations;
    private final SecurityContexts security;
    private final RelocationStates states;
    private final RelocationTargets targets;
    private final DirectBuffer rrcWithoutSecurity;
    private final DirectBuffer rrcWithIntegrity;
    private final DirectBuffer rrcWithCiphering;
    private final UnsafeBuffer container = new UnsafeBuffer(new byte[256]);
    private final SourceRncToTargetRncTransparentContainerEncoder encoder =
            new SourceRncToTargetRncTransparentContainerEncoder();
    private int containerLength;

    public RelocationRequired(
            RncIdentity identity,
            Outbox outbox,
            UeContexts ues,
            UeLocations locations,
            SecurityContexts security,
            RelocationStates states,
            RelocationTargets targets) {
        this.identity = identity;
        this.outbox = outbox;
        this.ues = ues;
        this.locations = locations;
        this.security = security;
        this.states = states;
        this.targets = targets;
        SimulatedUe ue = new SimulatedUe(
                security.integrity().supportedMask(), security.encryption().supportedMask());
        rrcWithoutSecurity = new RrcContainers().srnsRelocationInfo(ue, identity.id(), false, false);
        rrcWithIntegrity = new RrcContainers().srnsRelocationInfo(ue, identity.id(), true, false);
        rrcWithCiphering = new RrcContainers().srnsRelocationInfo(ue, identity.id(), true, true);
        outbox.prepare(MessageType.RELOCATION_REQUIRED);
    }
    /** Call this once before the messages of a relocation to another RNC. */
    void encodeContainer(int ue, int iuInstances) {
        boolean integrity = security.isIntegrityProtected(ue);
        boolean ciphering = security.isCiphered(ue);
        DirectBuffer rrc = ciphering ? rrcWithCiphering : integrity ? rrcWithIntegrity : rrcWithoutSecurity;
        encoder.wrap(container, 0, container.capacity())
                .rrcContainer(rrc, 0, rrc.capacity())
                .numberOfIuInstances(iuInstances)
                .relocationType(states.type(ue));
        if (integrity) {
            encoder.chosenIntegrityProtectionAlgorithm(security.integrity().algorithm(ue))
                    .integrityProtectionKey(security.integrity().key(ue), 0);
        }
        if (ciphering) {
            encoder.chosenEncryptionAlgorithForSignalling(security.encryption().algorithm(ue))
                    .cipheringKey(security.encryption().key(ue), 0);
        }
        if (states.type(ue) == RelocationType.UE_INVOLVED) {
            encoder.targetCellId(targets.nextCellId(ue));
        } else {
            encoder.dRnti(ue & 0xFFFFF);
        }
        containerLength = encoder.finish();
    }

    void send(int connection, int cause) {
        int ue = ues.of(connection);
        RelocationRequiredIesEncoder ies = outbox.begin().relocationRequired().protocolIes();
        Causes.write(ies.relocationType(states.type(ue)).cause(), cause);
        if (states.goesToGsm(ue)) {
            writeTowardsGsm(ies, ue);
        } else {
            writeTowardsRnc(ies, targets.of(ue), ues.domain(connection));
        }
        outbox.send(connection);
    }

    private void writeTowardsGsm(RelocationRequiredIesEncoder ies, int ue) {
        Network.Rnc cell = RelocationTargets.FOREIGN;
        locations.writeServiceArea(ies.sourceId().sai(), ue);
        ies.targetId().cgi().plmnIdentity(identity.plmn()).lac(cell.lac()).ci(cell.sac());
        ies.classmarkInformation2(SimulatedUe.CLASSMARK_2, 0, SimulatedUe.CLASSMARK_2.capacity())
                .classmarkInformation3(SimulatedUe.CLASSMARK_3, 0, SimulatedUe.CLASSMARK_3.capacity());
    }

    private void writeTowardsRnc(RelocationRequiredIesEncoder ies, Network.Rnc target, Domain domain) {
        ies.sourceId().sourceRncId().plmnIdentity(identity.plmn()).rncId(identity.id());
        TargetRncIdEncoder targetId = ies.targetId().targetRncId();
        targetId.lai().plmnIdentity(identity.plmn()).lac(target.lac());
        if (domain == Domain.PS) {
            targetId.rac(target.rac());
        }
        targetId.rncId(target.id());
        ies.sourceToTargetTransparentContainer(container, 0, containerLength);
    }
}
