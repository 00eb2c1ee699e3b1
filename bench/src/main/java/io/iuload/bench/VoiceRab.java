package io.iuload.bench;

import io.iuload.ranap.AllocationOrRetentionPriorityDecoder;
import io.iuload.ranap.DeliveryOfErroneousSdu;
import io.iuload.ranap.DeliveryOrder;
import io.iuload.ranap.Encoder;
import io.iuload.ranap.IuTransportAssociationEncoder;
import io.iuload.ranap.PreEmptionCapability;
import io.iuload.ranap.PreEmptionVulnerability;
import io.iuload.ranap.QueuingAllowed;
import io.iuload.ranap.RabAsymmetryIndicator;
import io.iuload.ranap.RabParametersDecoder;
import io.iuload.ranap.RabParametersEncoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstEncoder;
import io.iuload.ranap.RabSetupOrModifyListDecoder;
import io.iuload.ranap.RabSetupOrModifyListEncoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesEncoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.ResidualBitErrorRatioDecoder;
import io.iuload.ranap.SduErrorRatioDecoder;
import io.iuload.ranap.SduFormatInformationParametersDecoder;
import io.iuload.ranap.SduFormatInformationParametersEncoder;
import io.iuload.ranap.SduParametersDecoder;
import io.iuload.ranap.SduParametersEncoder;
import io.iuload.ranap.SduParametersEntryDecoder;
import io.iuload.ranap.SduParametersEntryEncoder;
import io.iuload.ranap.SourceStatisticsDescriptor;
import io.iuload.ranap.StringView;
import io.iuload.ranap.Template;
import io.iuload.ranap.TrafficClass;
import io.iuload.ranap.TransportLayerInformationDecoder;
import io.iuload.ranap.TransportLayerInformationEncoder;
import io.iuload.ranap.UserPlaneInformationDecoder;
import io.iuload.ranap.UserPlaneMode;
import java.nio.ByteOrder;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The RAB Assignment Request that libosmo-ranap builds for a voice call, as values that the JIT cannot fold. */
final class VoiceRab {
    /** What {@code ranap_new_msg_rab_assign_voice(1, 0x0a000001, 4000, true)} returns. */
    static final String HEX = "0000005900000100364052000001003500487802cd80102fa7201a2c0000f44c080a028000514000272028"
            + "140067400000222814003c40000000503d02000227c03500010a00000100000000000000000000000000400fa00000400100";

    /** Each has the next address and the next even port. */
    static final int VARIANTS = 16;

    static final int NSAP_OCTETS = 20;

    final UnsafeBuffer addresses = new UnsafeBuffer(new byte[VARIANTS * NSAP_OCTETS]);

    private final int[] mantissas = {1, 1, 5};
    private final int[] exponents = {6, 3, 3};
    private final int[] speechBits = {81, 103, 60};
    private final int[] silenceBits = {39, 0, 0};
    private int rabId = 1;
    private int nasSynchronisation = 6;
    private int maxBitRate = 12200;
    private int guaranteedBitRate = 6700;
    private int maxSduSize = 244;
    private int sduErrorMantissa = 1;
    private int sduErrorExponent = 5;
    private int transferDelay = 80;
    private int priority = 15;
    private int versions = 1;
    private TrafficClass trafficClass = TrafficClass.CONVERSATIONAL;
    private RabAsymmetryIndicator asymmetry = RabAsymmetryIndicator.SYMMETRIC_BIDIRECTIONAL;
    private DeliveryOrder order = DeliveryOrder.DELIVERY_ORDER_REQUESTED;
    private DeliveryOfErroneousSdu protectedDelivery = DeliveryOfErroneousSdu.YES;
    private DeliveryOfErroneousSdu plainDelivery = DeliveryOfErroneousSdu.NO_ERROR_DETECTION_CONSIDERATION;
    private PreEmptionCapability capability = PreEmptionCapability.SHALL_NOT_TRIGGER_PRE_EMPTION;
    private PreEmptionVulnerability vulnerability = PreEmptionVulnerability.PRE_EMPTABLE;
    private QueuingAllowed queuing = QueuingAllowed.QUEUEING_NOT_ALLOWED;
    private SourceStatisticsDescriptor source = SourceStatisticsDescriptor.SPEECH;
    private UserPlaneMode mode = UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES;

    VoiceRab() {
        for (int variant = 0; variant < VARIANTS; variant++) {
            addresses.putLong(variant * NSAP_OCTETS, (0x3500010A000001L + variant) << 8, ByteOrder.BIG_ENDIAN);
        }
    }

    static long bindingId(int variant) {
        return (4000L + 2L * variant) << 16;
    }

    /** With a list, it marks each address and binding identifier for a template. */
    void encode(RanapPduEncoder pdu, int variant, int rabs, @Nullable List<Template.Field> fields) {
        RabSetupOrModifyListEncoder list =
                pdu.rabAssignmentRequest().protocolIes().rabSetupOrModifyList().count(rabs);
        for (int i = 0; i < rabs; i++) {
            encode(list.add(), variant, (rabId + i) & 0xFF, fields);
        }
    }

    private void encode(
            RabSetupOrModifyListIesEncoder pair, int variant, int id, @Nullable List<Template.Field> fields) {
        RabSetupOrModifyItemFirstEncoder first =
                pair.rabSetupOrModifyItemFirst().rabId(id).nasSynchronisationIndicator(nasSynchronisation);
        encode(first.rabParameters());
        first.userPlaneInformation().userPlaneMode(mode).upModeVersions(versions);
        TransportLayerInformationEncoder transport = first.transportLayerInformation();
        mark(pair, fields);
        IuTransportAssociationEncoder association = transport
                .transportLayerAddress(addresses, variant * NSAP_OCTETS, 8 * NSAP_OCTETS)
                .iuTransportAssociation();
        mark(pair, fields);
        association.bindingId(bindingId(variant));
        pair.rabSetupOrModifyItemSecond();
    }

    private void encode(RabParametersEncoder parameters) {
        parameters
                .trafficClass(trafficClass)
                .rabAsymmetryIndicator(asymmetry)
                .maxBitrate()
                .count(1)
                .add(maxBitRate);
        parameters.guaranteedBitRate().count(1).add(guaranteedBitRate);
        SduParametersEncoder subflows = parameters
                .deliveryOrder(order)
                .maxSduSize(maxSduSize)
                .sduParameters()
                .count(speechBits.length);
        for (int i = 0; i < speechBits.length; i++) {
            encode(subflows.add(), i);
        }
        parameters
                .transferDelay(transferDelay)
                .allocationOrRetentionPriority()
                .priorityLevel(priority)
                .preEmptionCapability(capability)
                .preEmptionVulnerability(vulnerability)
                .queuingAllowed(queuing);
        parameters.sourceStatisticsDescriptor(source);
    }

    private void encode(SduParametersEntryEncoder subflow, int index) {
        if (index == 0) {
            subflow.sduErrorRatio().mantissa(sduErrorMantissa).exponent(sduErrorExponent);
        }
        subflow.residualBitErrorRatio().mantissa(mantissas[index]).exponent(exponents[index]);
        SduFormatInformationParametersEncoder formats = subflow.deliveryOfErroneousSdu(
                        index == 0 ? protectedDelivery : plainDelivery)
                .sduFormatInformationParameters()
                .count(2);
        formats.add().subflowSduSize(speechBits[index]);
        formats.add().subflowSduSize(silenceBits[index]);
    }

    private static void mark(Encoder encoder, @Nullable List<Template.Field> fields) {
        if (fields != null) {
            fields.add(encoder.patchNext());
        }
    }

    /** The sum of every field. */
    static long read(RanapPduDecoder pdu) {
        long sum = 0;
        for (RabSetupOrModifyListDecoder list =
                        pdu.rabAssignmentRequest().protocolIes().rabSetupOrModifyList();
                list.hasNext(); ) {
            RabSetupOrModifyListIesDecoder pair = list.next();
            RabSetupOrModifyItemFirstDecoder first = pair.rabSetupOrModifyItemFirst();
            UserPlaneInformationDecoder userPlane = first.userPlaneInformation();
            TransportLayerInformationDecoder transport = first.transportLayerInformation();
            StringView nsap = transport.transportLayerAddress();
            DirectBuffer octets = nsap.buffer();
            sum += first.rabId() + first.nasSynchronisationIndicator() + read(first.rabParameters());
            sum += userPlane.userPlaneMode().ordinal() + userPlane.upModeVersions();
            sum += octets.getLong(nsap.offset())
                    + octets.getLong(nsap.offset() + 8)
                    + octets.getInt(nsap.offset() + 16);
            sum += transport.iuTransportAssociation().bindingId();
            sum += pair.rabSetupOrModifyItemSecond().hasPdpTypeInformation() ? 1 : 0;
        }
        return sum;
    }

    private static long read(RabParametersDecoder parameters) {
        long sum = parameters.trafficClass().ordinal();
        sum += parameters.rabAsymmetryIndicator().ordinal()
                + parameters.maxBitrate().get(0)
                + parameters.guaranteedBitRate().get(0);
        sum += parameters.deliveryOrder().ordinal() + parameters.maxSduSize() + parameters.transferDelay();
        for (SduParametersDecoder subflows = parameters.sduParameters(); subflows.hasNext(); ) {
            sum += read(subflows.next());
        }
        AllocationOrRetentionPriorityDecoder priority = parameters.allocationOrRetentionPriority();
        sum += priority.priorityLevel()
                + priority.preEmptionCapability().ordinal()
                + priority.preEmptionVulnerability().ordinal();
        return sum
                + priority.queuingAllowed().ordinal()
                + parameters.sourceStatisticsDescriptor().ordinal();
    }

    private static long read(SduParametersEntryDecoder subflow) {
        long sum = subflow.deliveryOfErroneousSdu().ordinal();
        if (subflow.hasSduErrorRatio()) {
            SduErrorRatioDecoder ratio = subflow.sduErrorRatio();
            sum += ratio.mantissa() + ratio.exponent();
        }
        ResidualBitErrorRatioDecoder ratio = subflow.residualBitErrorRatio();
        sum += ratio.mantissa() + ratio.exponent();
        for (SduFormatInformationParametersDecoder formats = subflow.sduFormatInformationParameters();
                formats.hasNext(); ) {
            sum += formats.next().subflowSduSize();
        }
        return sum;
    }
}
