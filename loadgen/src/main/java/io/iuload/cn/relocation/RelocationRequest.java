package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.rab.RabSteps;
import io.iuload.cn.state.BearerWriter;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.Ues;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.Encoder;
import io.iuload.ranap.RabSetupItemRelocReqEncoder;
import io.iuload.ranap.RabSetupListRelocReqEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.RelocationRequestEncoder;
import io.iuload.ranap.RelocationRequestIesEncoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a Relocation Request, in two halves with the caller's transparent container between them: for one UE, or as
 * a template for all those of a step.
 */
public final class RelocationRequest {
    /** Its fields are the IMSI, each RAB's address and association, the keys that are offered, and the connection. */
    record Prepared(Template template, List<Template.Field> fields) {}

    private final Profile profile;
    private final Outbox outbox;
    private final Ues ues;
    private final Connections connections;
    private final Rabs rabs;
    private final SecurityModeControl security;

    private final int[] rates = new int[BitRates.COUNT];
    private @Nullable RelocationRequestEncoder message;
    private @Nullable RelocationRequestIesEncoder ies;
    /** While a template is being made. */
    private @Nullable List<Template.Field> marks;

    public RelocationRequest(
            Profile profile, Outbox outbox, Ues ues, Connections connections, Rabs rabs, SecurityModeControl security) {
        this.profile = profile;
        this.outbox = outbox;
        this.ues = ues;
        this.connections = connections;
        this.rabs = rabs;
        this.security = security;
    }

    RelocationRequestIesEncoder begin(int target, int cause) {
        return begin(outbox.begin(), ues.imsi(connections.ue(target)), connections.domain(target), cause);
    }

    private RelocationRequestIesEncoder begin(RanapPduEncoder pdu, long imsi, Domain domain, int cause) {
        message = pdu.relocationRequest();
        ies = message.protocolIes();
        outbox.imsi(marked(ies.permanentNasUeId()), imsi);
        Causes.write(ies.cause(), cause);
        return ies.cnDomainIndicator(domain.indicator());
    }

    /** The target connection has its RABs by now. */
    void end(int target, int offer, boolean negotiable, boolean withCnId) {
        int count = 0;
        for (int rab = rabs.first(target); rab != NONE; rab = rabs.next(rab)) {
            count++;
        }
        if (count > 0) {
            RabSetupListRelocReqEncoder list =
                    requireNonNull(ies).rabSetupListRelocReq().count(count);
            for (int rab = rabs.first(target); rab != NONE; rab = rabs.next(rab)) {
                rabs.loadRates(rab, rates);
                write(list.add().rabSetupItemRelocReq().rabId(rabs.id(rab)), rabs.bearer(rab), rab, negotiable);
            }
        }
        finish(target, offer, withCnId);
    }

    private void finish(int target, int offer, boolean withCnId) {
        RelocationRequestIesEncoder rest = requireNonNull(ies);
        if (offer != SecurityModeControl.NO_OFFER) {
            marked(security.permit(rest.integrityProtectionInformation(), offer))
                    .key(key(target, SecurityModeControl.IK), 0);
        }
        if (security.offersEncryption(offer)) {
            marked(security.permit(rest.encryptionInformation(), offer)).key(key(target, SecurityModeControl.CK), 0);
        }
        marked(rest).iuSigConId(target == NONE ? 0 : connections.id(target));
        if (withCnId) {
            outbox.globalCnId(requireNonNull(message).protocolExtensions().globalCnId());
        }
    }

    private DirectBuffer key(int target, int kind) {
        return target == NONE ? new UnsafeBuffer(new byte[SecurityModeControl.KEY_OCTETS]) : security.key(target, kind);
    }

    /** A RAB without a row is as its bearer has it. */
    private void write(RabSetupItemRelocReqEncoder item, Bearer bearer, int rab, boolean negotiable) {
        Domain domain = bearer.domain();
        if (bearer.nasSynchronisation() != Bearer.ABSENT) {
            item.nasSynchronisationIndicator(bearer.nasSynchronisation());
        }
        BearerWriter.parameters(item.rabParameters(), bearer, rates);
        Bearer.Packet packet = rab == NONE ? bearer.packet() : rabs.packet(rab);
        if (packet != null) {
            item.dataVolumeReportingIndication(BearerWriter.reporting(packet.reportVolume()));
            item.pdpTypeInformation().count(1).add(packet.pdpType());
        }
        BearerWriter.userPlane(item.userPlaneInformation(), bearer);
        DirectBuffer address = outbox.address(domain, rab == NONE ? 0 : rabs.address(rab, domain));
        marked(item).transportLayerAddress(address, 0, 8 * address.capacity());
        Outbox.association(
                marked(item.iuTransportAssociation()), domain, rab == NONE ? 0 : rabs.association(rab, domain));
        ServiceHandover handover = rab == NONE ? bearer.serviceHandover() : rabs.serviceHandover(rab);
        if (handover != null) {
            item.serviceHandover(handover);
        }
        if (negotiable && BearerWriter.negotiates(bearer)) {
            BearerWriter.alternatives(item.ieExtensions().altRabParameters(), bearer, BitRates.directions(rates));
        }
    }

    private <T extends Encoder> T marked(T encoder) {
        if (marks != null) {
            marks.add(encoder.patchNext());
        }
        return encoder;
    }

    /** For a relocation that involves the UE, which has one of the core's own IMSIs. */
    Prepared prepare(
            Domain domain,
            int cause,
            Consumer<RelocationRequestIesEncoder> container,
            List<RabSteps.Wanted> wanted,
            int offer,
            boolean withCnId) {
        List<Template.Field> fields = new ArrayList<>();
        marks = fields;
        RanapPduEncoder pdu = outbox.begin();
        RelocationRequestIesEncoder begun =
                begin(pdu, Imsi.pack(0, profile.identities().imsiDigits()), domain, cause);
        container.accept(begun);
        if (!wanted.isEmpty()) {
            RabSetupListRelocReqEncoder list = begun.rabSetupListRelocReq().count(wanted.size());
            for (RabSteps.Wanted rab : wanted) {
                Bearer bearer = rabs.bearerAt(rab.bearer());
                BearerWriter.rates(bearer, rates);
                write(list.add().rabSetupItemRelocReq().rabId(rab.id()), bearer, NONE, true);
            }
        }
        finish(NONE, offer, withCnId);
        marks = null;
        return new Prepared(pdu.finishTemplate(), fields);
    }

    /** Puts the request for that connection into the outbox. */
    void patch(Prepared prepared, int target, int offer) {
        MutableDirectBuffer copy = outbox.load(prepared.template());
        List<Template.Field> fields = prepared.fields();
        Domain domain = connections.domain(target);
        int next = 0;
        outbox.imsi(fields.get(next++), ues.imsi(connections.ue(target)));
        for (int rab = rabs.first(target); rab != NONE; rab = rabs.next(rab)) {
            DirectBuffer address = outbox.address(domain, rabs.address(rab, domain));
            fields.get(next++).put(copy, 0, address, 0, address.capacity());
            fields.get(next++).put(copy, 0, rabs.association(rab, domain));
        }
        if (offer != SecurityModeControl.NO_OFFER) {
            fields.get(next++)
                    .put(copy, 0, security.key(target, SecurityModeControl.IK), 0, SecurityModeControl.KEY_OCTETS);
        }
        if (security.offersEncryption(offer)) {
            fields.get(next++)
                    .put(copy, 0, security.key(target, SecurityModeControl.CK), 0, SecurityModeControl.KEY_OCTETS);
        }
        fields.get(next).put(copy, 0, connections.id(target));
    }
}
