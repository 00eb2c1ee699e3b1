package io.iuload.cn.state;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;

import io.iuload.iu.BitRates;
import io.iuload.profile.Bearer;
import io.iuload.ranap.AltRabParameterGuaranteedBitrateInfEncoder;
import io.iuload.ranap.AltRabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.AltRabParameterGuaranteedBitratesEncoder;
import io.iuload.ranap.AltRabParameterMaxBitrateInfEncoder;
import io.iuload.ranap.AltRabParameterMaxBitrateListEncoder;
import io.iuload.ranap.AltRabParameterMaxBitratesEncoder;
import io.iuload.ranap.AltRabParametersEncoder;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.DeliveryOrder;
import io.iuload.ranap.PreEmptionCapability;
import io.iuload.ranap.PreEmptionVulnerability;
import io.iuload.ranap.QueuingAllowed;
import io.iuload.ranap.RabAsymmetryIndicator;
import io.iuload.ranap.RabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.RabParameterMaxBitrateListEncoder;
import io.iuload.ranap.RabParametersEncoder;
import io.iuload.ranap.RelocationRequirement;
import io.iuload.ranap.SduFormatInformationParametersEncoder;
import io.iuload.ranap.SduParametersEncoder;
import io.iuload.ranap.SduParametersEntryEncoder;
import io.iuload.ranap.SourceStatisticsDescriptor;
import io.iuload.ranap.SupportedRabParameterBitrateListEncoder;
import io.iuload.ranap.UserPlaneInformationEncoder;
import io.iuload.ranap.UserPlaneMode;
import java.util.List;
import java.util.Optional;

/** Writes a bearer as the IEs that RAB Assignment and Relocation Request share. */
public final class BearerWriter {
    private BearerWriter() {}

    public static int[] rates(Bearer bearer, int[] rates) {
        Bearer.Rates guaranteed = bearer.guaranteedBitRate();
        for (int direction = 0; direction < 2; direction++) {
            rates[MAX + direction] = bearer.maxBitRate().get(direction);
            rates[GUARANTEED + direction] = guaranteed == null ? 0 : guaranteed.get(direction);
        }
        return rates;
    }

    /** All that {@link #parameters} takes from a bearer, for comparing two of them. */
    static List<?> parametersBesideRates(Bearer bearer) {
        return List.of(
                bearer.domain(),
                bearer.trafficClass(),
                bearer.deliveryOrder(),
                bearer.maxSduSize(),
                bearer.subflows(),
                bearer.transferDelayMillis(),
                bearer.trafficHandlingPriority(),
                Optional.ofNullable(bearer.priority()),
                bearer.speech());
    }

    public static void parameters(RabParametersEncoder encoder, Bearer bearer, int[] rates) {
        int directions = BitRates.directions(rates);
        RabParameterMaxBitrateListEncoder max = encoder.trafficClass(bearer.trafficClass())
                .rabAsymmetryIndicator(
                        directions == 1
                                ? RabAsymmetryIndicator.SYMMETRIC_BIDIRECTIONAL
                                : RabAsymmetryIndicator.ASYMMETRIC_BIDIRECTIONAL)
                .maxBitrate()
                .count(directions);
        for (int i = 0; i < directions; i++) {
            max.add(Math.min(rates[MAX + i], Bearer.MAX_BASIC_RATE));
        }
        if (bearer.guaranteedBitRate() != null) {
            RabParameterGuaranteedBitrateListEncoder guaranteed =
                    encoder.guaranteedBitRate().count(directions);
            for (int i = 0; i < directions; i++) {
                guaranteed.add(rates[GUARANTEED + i]);
            }
        }
        encoder.deliveryOrder(
                        bearer.deliveryOrder()
                                ? DeliveryOrder.DELIVERY_ORDER_REQUESTED
                                : DeliveryOrder.DELIVERY_ORDER_NOT_REQUESTED)
                .maxSduSize(bearer.maxSduSize());
        SduParametersEncoder subflows =
                encoder.sduParameters().count(bearer.subflows().size());
        for (int i = 0; i < bearer.subflows().size(); i++) {
            subflow(subflows.add(), bearer.subflows().get(i));
        }
        handling(encoder, bearer);
        if (Math.max(rates[MAX], rates[MAX + 1]) > Bearer.MAX_BASIC_RATE) {
            SupportedRabParameterBitrateListEncoder supported =
                    encoder.ieExtensions().rabParameterSupportedMaxBitrateList().count(directions);
            for (int i = 0; i < directions; i++) {
                supported.add(rates[MAX + i]);
            }
        }
    }

    private static void subflow(SduParametersEntryEncoder encoder, Bearer.Subflow subflow) {
        Bearer.Ratio sduErrors = subflow.sduErrorRatio();
        if (sduErrors != null) {
            encoder.sduErrorRatio().mantissa(sduErrors.mantissa()).exponent(sduErrors.exponent());
        }
        encoder.residualBitErrorRatio()
                .mantissa(subflow.bitErrorRatio().mantissa())
                .exponent(subflow.bitErrorRatio().exponent());
        encoder.deliveryOfErroneousSdu(subflow.erroneous());
        if (!subflow.sizes().isEmpty()) {
            SduFormatInformationParametersEncoder formats = encoder.sduFormatInformationParameters()
                    .count(subflow.sizes().size());
            for (int i = 0; i < subflow.sizes().size(); i++) {
                formats.add().subflowSduSize(subflow.sizes().get(i));
            }
        }
    }

    private static void handling(RabParametersEncoder encoder, Bearer bearer) {
        if (bearer.transferDelayMillis() != Bearer.ABSENT) {
            encoder.transferDelay(bearer.transferDelayMillis());
        }
        if (bearer.trafficHandlingPriority() != Bearer.ABSENT) {
            encoder.trafficHandlingPriority(bearer.trafficHandlingPriority());
        }
        Bearer.Priority priority = bearer.priority();
        if (priority != null) {
            encoder.allocationOrRetentionPriority()
                    .priorityLevel(priority.level())
                    .preEmptionCapability(
                            priority.mayPreEmpt()
                                    ? PreEmptionCapability.MAY_TRIGGER_PRE_EMPTION
                                    : PreEmptionCapability.SHALL_NOT_TRIGGER_PRE_EMPTION)
                    .preEmptionVulnerability(
                            priority.preEmptable()
                                    ? PreEmptionVulnerability.PRE_EMPTABLE
                                    : PreEmptionVulnerability.NOT_PRE_EMPTABLE)
                    .queuingAllowed(
                            priority.queuing() ? QueuingAllowed.QUEUEING_ALLOWED : QueuingAllowed.QUEUEING_NOT_ALLOWED);
        }
        if (bearer.guaranteedBitRate() != null) {
            encoder.sourceStatisticsDescriptor(
                    bearer.speech() ? SourceStatisticsDescriptor.SPEECH : SourceStatisticsDescriptor.UNKNOWN);
        }
        if (bearer.packet() != null) {
            // 9.2.1.3 allows no other value, whatever the bearer's "lossless" says.
            encoder.relocationRequirement(RelocationRequirement.NONE);
        }
    }

    public static void userPlane(UserPlaneInformationEncoder encoder, Bearer bearer) {
        encoder.userPlaneMode(
                        bearer.supportMode()
                                ? UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES
                                : UserPlaneMode.TRANSPARENT_MODE)
                .upModeVersions(bearer.userPlaneVersions());
    }

    public static DataVolumeReportingIndication reporting(boolean wanted) {
        return wanted ? DataVolumeReportingIndication.DO_REPORT : DataVolumeReportingIndication.DO_NOT_REPORT;
    }

    public static boolean negotiates(Bearer bearer) {
        return bearer.altMaxBitRate() != null || bearer.altGuaranteedBitRate() != null;
    }

    public static void alternatives(AltRabParametersEncoder encoder, Bearer bearer, int directions) {
        Bearer.Alternatives max = bearer.altMaxBitRate();
        if (max != null) {
            AltRabParameterMaxBitrateInfEncoder inf = encoder.altMaxBitrateInf().altMaxBitrateType(max.type());
            if (!max.values().isEmpty()) {
                AltRabParameterMaxBitratesEncoder values =
                        inf.altMaxBitrates().count(max.values().size());
                for (int i = 0; i < max.values().size(); i++) {
                    AltRabParameterMaxBitrateListEncoder value = values.add().count(directions);
                    for (int direction = 0; direction < directions; direction++) {
                        value.add(max.values().get(i).get(direction));
                    }
                }
            }
        }
        Bearer.Alternatives guaranteed = bearer.altGuaranteedBitRate();
        if (guaranteed != null) {
            AltRabParameterGuaranteedBitrateInfEncoder inf = encoder.altGuaranteedBitRateInf()
                    .altGuaranteedBitrateTypeIndex(guaranteed.type().ordinal());
            if (!guaranteed.values().isEmpty()) {
                AltRabParameterGuaranteedBitratesEncoder values =
                        inf.altGuaranteedBitrates().count(guaranteed.values().size());
                for (int i = 0; i < guaranteed.values().size(); i++) {
                    AltRabParameterGuaranteedBitrateListEncoder value =
                            values.add().count(directions);
                    for (int direction = 0; direction < directions; direction++) {
                        value.add(guaranteed.values().get(i).get(direction));
                    }
                }
            }
        }
    }
}
