package io.iuload.core;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.ranap.RabSetupItemRelocReqEncoder;
import io.iuload.ranap.RabSetupListRelocReqEncoder;
import io.iuload.ranap.RelocationRequestEncoder;
import io.iuload.ranap.RelocationRequestIesEncoder;
import io.iuload.ranap.ServiceHandover;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Encodes a Relocation Request, in two halves with the caller's transparent container between them. */
final class RelocationRequest {
    private final Core core;
    private final int[] rates = new int[BitRates.COUNT];
    private @Nullable RelocationRequestEncoder message;
    private @Nullable RelocationRequestIesEncoder ies;

    RelocationRequest(Core core) {
        this.core = core;
    }

    RelocationRequestIesEncoder begin(int target, int cause) {
        message = core.outbox.begin().relocationRequest();
        ies = message.protocolIes();
        core.outbox.imsi(ies.permanentNasUeId(), core.ues.imsi.get(core.connections.ue(target)));
        Causes.write(ies.cause(), cause);
        return ies.cnDomainIndicator(core.connections.domain(target).indicator());
    }

    /** The target connection has its RABs by now. */
    void end(int target, int offer, boolean negotiable, boolean withCnId) {
        RelocationRequestIesEncoder rest = requireNonNull(ies);
        int count = 0;
        for (int rab = core.rabs.first(target); rab != NONE; rab = core.rabs.next(rab)) {
            count++;
        }
        if (count > 0) {
            RabSetupListRelocReqEncoder list = rest.rabSetupListRelocReq().count(count);
            for (int rab = core.rabs.first(target); rab != NONE; rab = core.rabs.next(rab)) {
                write(list.add().rabSetupItemRelocReq(), rab, negotiable);
            }
        }
        SecurityModeControl security = core.procedures.security;
        if (offer != SecurityModeControl.NO_OFFER) {
            security.write(rest.integrityProtectionInformation(), offer, target);
        }
        if (security.offersEncryption(offer)) {
            security.write(rest.encryptionInformation(), offer, target);
        }
        rest.iuSigConId(core.connections.id(target));
        if (withCnId) {
            requireNonNull(message)
                    .protocolExtensions()
                    .globalCnId()
                    .plmnIdentity(core.network.plmn())
                    .cnId(core.network.cnId());
        }
    }

    private void write(RabSetupItemRelocReqEncoder item, int rab, boolean negotiable) {
        Bearer bearer = core.rabs.bearer(rab);
        Domain domain = bearer.domain();
        item.rabId(core.rabs.id(rab));
        if (bearer.nasSynchronisation() != Bearer.ABSENT) {
            item.nasSynchronisationIndicator(bearer.nasSynchronisation());
        }
        core.rabs.rates.load(rab, rates);
        BearerWriter.parameters(item.rabParameters(), bearer, rates);
        Bearer.Packet packet = core.rabs.packet(rab);
        if (packet != null) {
            item.dataVolumeReportingIndication(BearerWriter.reporting(packet.reportVolume()));
            item.pdpTypeInformation().count(1).add(packet.pdpType());
        }
        BearerWriter.userPlane(item.userPlaneInformation(), bearer);
        DirectBuffer address = core.outbox.address(domain, core.rabs.address(rab, domain));
        item.transportLayerAddress(address, 0, 8 * address.capacity());
        Outbox.association(item.iuTransportAssociation(), domain, core.rabs.association(rab, domain));
        ServiceHandover handover = core.rabs.serviceHandover(rab);
        if (handover != null) {
            item.serviceHandover(handover);
        }
        if (negotiable && BearerWriter.negotiates(bearer)) {
            BearerWriter.alternatives(item.ieExtensions().altRabParameters(), bearer, BitRates.directions(rates));
        }
    }
}
