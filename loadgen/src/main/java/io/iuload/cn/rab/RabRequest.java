package io.iuload.cn.rab;

import io.iuload.cn.state.BearerWriter;
import io.iuload.cn.state.Rabs;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.ranap.Encoder;
import io.iuload.ranap.IuTransportAssociationEncoder;
import io.iuload.ranap.RabAssignmentRequestIesEncoder;
import io.iuload.ranap.RabReleaseListEncoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstEncoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondEncoder;
import io.iuload.ranap.RabSetupOrModifyListEncoder;
import io.iuload.ranap.RabSetupOrModifyListIesEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.Template;
import io.iuload.ranap.TransportLayerInformationEncoder;
import io.iuload.table.Table;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The contents of one RAB Assignment Request, gathered and then encoded. One instance is reused. */
final class RabRequest {

    final int[] ids = new int[Rabs.MAX_RABS];
    final int[] bearers = new int[Rabs.MAX_RABS];
    final int[][] rates = new int[Rabs.MAX_RABS][BitRates.COUNT];
    final int[] releaseIds = new int[Rabs.MAX_RABS];
    final int[] releaseCauses = new int[Rabs.MAX_RABS];
    int count;
    int releaseCount;

    private final Outbox outbox;
    private final Rabs rabs;
    private final RabItems items;

    RabRequest(Outbox outbox, Rabs rabs, RabItems items) {
        this.outbox = outbox;
        this.rabs = rabs;
        this.items = items;
    }

    RabRequest clear() {
        count = 0;
        releaseCount = 0;
        return this;
    }

    /** Returns the bearer's rates, which the caller may change. */
    int[] configure(int id, int bearer) {
        ids[count] = id;
        bearers[count] = bearer;
        return BearerWriter.rates(rabs.bearerAt(bearer), rates[count++]);
    }

    void release(int id, int cause) {
        releaseIds[releaseCount] = id;
        releaseCauses[releaseCount++] = cause;
    }

    /** Each RAB to set up or modify must have its row by now. */
    void encode(int connection) {
        RabAssignmentRequestIesEncoder ies =
                outbox.begin().rabAssignmentRequest().protocolIes();
        if (count > 0) {
            RabSetupOrModifyListEncoder list = ies.rabSetupOrModifyList().count(count);
            for (int i = 0; i < count; i++) {
                int rab = rabs.find(connection, ids[i]);
                if (items.isInUse(connection, rab)) {
                    modify(list.add(), i, rab, isSettled(connection, ids[i]));
                } else {
                    setUp(list.add(), i, rab, null);
                }
            }
        }
        if (releaseCount > 0) {
            RabReleaseListEncoder list = ies.rabReleaseList().count(releaseCount);
            for (int i = 0; i < releaseCount; i++) {
                Causes.write(list.add().rabReleaseItem().rabId(releaseIds[i]).cause(), releaseCauses[i]);
            }
        }
    }

    /** For a request that only sets up. It adds two fields for each RAB: the address, then the association. */
    Template template(List<Template.Field> fields) {
        RanapPduEncoder pdu = outbox.begin();
        RabSetupOrModifyListEncoder list =
                pdu.rabAssignmentRequest().protocolIes().rabSetupOrModifyList().count(count);
        for (int i = 0; i < count; i++) {
            setUp(list.add(), i, Table.NONE, fields);
        }
        return pdu.finishTemplate();
    }

    private void setUp(RabSetupOrModifyListIesEncoder pair, int index, int rab, @Nullable List<Template.Field> fields) {
        Bearer bearer = rabs.bearerAt(bearers[index]);
        Domain domain = bearer.domain();
        RabSetupOrModifyItemFirstEncoder first = begin(pair, index, bearer);
        BearerWriter.parameters(first.rabParameters(), bearer, rates[index]);
        BearerWriter.userPlane(first.userPlaneInformation(), bearer);
        TransportLayerInformationEncoder transport = first.transportLayerInformation();
        DirectBuffer address = outbox.address(domain, fields == null ? rabs.address(rab, domain) : 0);
        mark(transport, fields);
        IuTransportAssociationEncoder association = transport
                .transportLayerAddress(address, 0, 8 * address.capacity())
                .iuTransportAssociation();
        mark(transport, fields);
        Outbox.association(association, domain, fields == null ? rabs.association(rab, domain) : 0);

        RabSetupOrModifyItemSecondEncoder second = next(pair, first, bearer);
        Bearer.Packet packet = bearer.packet();
        if (packet != null) {
            second.pdpTypeInformation().count(1).add(packet.pdpType());
            second.dataVolumeReportingIndication(BearerWriter.reporting(packet.reportVolume()));
            sequenceNumbers(second, packet.sequenceNumbers());
        }
        end(second, index, bearer);
    }

    /** Whether the RAB's values are known, which they are not while an earlier request may still change them. */
    private boolean isSettled(int connection, int id) {

        return rabs.isInStep(connection) && items.transaction(items.find(connection, id, false)) == Table.NONE;
    }

    /** 8.2.2 allows RAB Parameters and User Plane Information only where they change. */
    private void modify(RabSetupOrModifyListIesEncoder pair, int index, int rab, boolean settled) {
        Bearer before = rabs.bearer(rab);
        Bearer bearer = rabs.bearerAt(bearers[index]);
        RabSetupOrModifyItemFirstEncoder first = begin(pair, index, bearer);
        if (!settled || !rabs.hasParameters(rab, bearers[index], rates[index])) {
            BearerWriter.parameters(first.rabParameters(), bearer, rates[index]);
        }
        if (bearer.supportMode() != before.supportMode() || bearer.userPlaneVersions() != before.userPlaneVersions()) {
            BearerWriter.userPlane(first.userPlaneInformation(), bearer);
        }
        end(next(pair, first, bearer), index, bearer);
    }

    private RabSetupOrModifyItemFirstEncoder begin(RabSetupOrModifyListIesEncoder pair, int index, Bearer bearer) {
        RabSetupOrModifyItemFirstEncoder first =
                pair.rabSetupOrModifyItemFirst().rabId(ids[index]);
        if (bearer.nasSynchronisation() != Bearer.ABSENT) {
            first.nasSynchronisationIndicator(bearer.nasSynchronisation());
        }
        return first;
    }

    private static RabSetupOrModifyItemSecondEncoder next(
            RabSetupOrModifyListIesEncoder pair, RabSetupOrModifyItemFirstEncoder first, Bearer bearer) {
        ServiceHandover handover = bearer.serviceHandover();
        if (handover != null) {
            first.serviceHandover(handover);
        }
        return pair.rabSetupOrModifyItemSecond();
    }

    private void end(RabSetupOrModifyItemSecondEncoder second, int index, Bearer bearer) {
        if (BearerWriter.negotiates(bearer)) {
            BearerWriter.alternatives(
                    second.ieExtensions().altRabParameters(), bearer, BitRates.directions(rates[index]));
        }
    }

    private static void sequenceNumbers(RabSetupOrModifyItemSecondEncoder second, List<Integer> numbers) {
        if (numbers.get(0) != Bearer.ABSENT) {
            second.dlGtpPduSequenceNumber(numbers.get(0));
        }
        if (numbers.get(1) != Bearer.ABSENT) {
            second.ulGtpPduSequenceNumber(numbers.get(1));
        }
        if (numbers.get(2) != Bearer.ABSENT) {
            second.dlNPduSequenceNumber(numbers.get(2));
        }
        if (numbers.get(3) != Bearer.ABSENT) {
            second.ulNPduSequenceNumber(numbers.get(3));
        }
    }

    private static void mark(Encoder encoder, @Nullable List<Template.Field> fields) {
        if (fields != null) {
            fields.add(encoder.patchNext());
        }
    }
}
