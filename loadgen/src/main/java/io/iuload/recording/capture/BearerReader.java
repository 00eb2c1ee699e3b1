package io.iuload.recording.capture;

import io.iuload.profile.Bearer;
import io.iuload.profile.Bearer.Rates;
import io.iuload.profile.Domain;
import io.iuload.ranap.AllocationOrRetentionPriorityDecoder;
import io.iuload.ranap.DataVolumeReportingIndication;
import io.iuload.ranap.DeliveryOfErroneousSdu;
import io.iuload.ranap.DeliveryOrder;
import io.iuload.ranap.PdpType;
import io.iuload.ranap.PreEmptionCapability;
import io.iuload.ranap.PreEmptionVulnerability;
import io.iuload.ranap.PriorityLevel;
import io.iuload.ranap.QueuingAllowed;
import io.iuload.ranap.RabParameterExtendedMaxBitrateListDecoder;
import io.iuload.ranap.RabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.RabParametersDecoder;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.RelocationRequirement;
import io.iuload.ranap.SduFormatInformationParametersDecoder;
import io.iuload.ranap.SduParametersDecoder;
import io.iuload.ranap.SduParametersEntryDecoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.SourceStatisticsDescriptor;
import io.iuload.ranap.SupportedRabParameterBitrateListDecoder;
import io.iuload.ranap.TrafficClass;
import io.iuload.ranap.UserPlaneInformationDecoder;
import io.iuload.ranap.UserPlaneMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a bearer from a request. A value that no profile could have becomes the nearest one that it could. */
final class BearerReader {
    private static final int MAX_BITS_PER_SECOND = 256_000_000;
    private static final int MAX_SUBFLOW_SIZE = 4095;
    private static final List<Integer> NO_SEQUENCE_NUMBERS = Collections.nCopies(4, Bearer.ABSENT);

    private final Domain domain;
    private boolean supportMode;
    private int userPlaneVersions = 1;
    private int nasSynchronisation = Bearer.ABSENT;
    private @Nullable ServiceHandover handover;
    private PdpType pdpType = PdpType.IPV4;
    private boolean reportVolume;

    private BearerReader(Domain domain) {
        this.domain = domain;
    }

    static Bearer read(Domain domain, RabSetupItemRelocReqDecoder item) {
        BearerReader reader = new BearerReader(domain);
        reader.readUserPlane(item.userPlaneInformation());
        reader.nasSynchronisation =
                item.hasNasSynchronisationIndicator() ? item.nasSynchronisationIndicator() : Bearer.ABSENT;
        reader.handover = item.hasServiceHandover() ? item.serviceHandover() : null;
        reader.pdpType =
                item.hasPdpTypeInformation() ? item.pdpTypeInformation().get(0) : PdpType.IPV4;
        reader.reportVolume = item.hasDataVolumeReportingIndication()
                && item.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT;
        return reader.bearer(item.rabParameters());
    }

    /** What a modification leaves out keeps its value. */
    static Bearer read(Domain domain, RabSetupOrModifyListIesDecoder pair, @Nullable Bearer before) {
        RabSetupOrModifyItemFirstDecoder first = pair.rabSetupOrModifyItemFirst();
        RabSetupOrModifyItemSecondDecoder second = pair.rabSetupOrModifyItemSecond();

        BearerReader reader = new BearerReader(domain);
        if (before != null) {
            reader.inherit(before);
        }
        if (first.hasUserPlaneInformation()) {
            reader.readUserPlane(first.userPlaneInformation());
        }
        if (first.hasNasSynchronisationIndicator()) {
            reader.nasSynchronisation = first.nasSynchronisationIndicator();
        }
        if (first.hasServiceHandover()) {
            reader.handover = first.serviceHandover();
        }
        if (second.hasPdpTypeInformation()) {
            reader.pdpType = second.pdpTypeInformation().get(0);
        }
        if (second.hasDataVolumeReportingIndication()) {
            reader.reportVolume = second.dataVolumeReportingIndication() == DataVolumeReportingIndication.DO_REPORT;
        }
        return reader.bearer(first.rabParameters());
    }

    private void inherit(Bearer before) {
        supportMode = before.supportMode();
        userPlaneVersions = before.userPlaneVersions();
        nasSynchronisation = before.nasSynchronisation();
        handover = before.serviceHandover();
        Bearer.Packet packet = before.packet();
        if (packet != null) {
            pdpType = packet.pdpType();
            reportVolume = packet.reportVolume();
        }
    }

    private void readUserPlane(UserPlaneInformationDecoder information) {
        supportMode = information.userPlaneMode() == UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES;
        // Only two versions exist; some equipment fills the bits from the wrong end.
        userPlaneVersions = Math.max(1, information.upModeVersions() & 0b11);
    }

    private Bearer bearer(RabParametersDecoder given) {
        TrafficClass trafficClass =
                given.trafficClass() == TrafficClass.UNKNOWN_ADDITION ? TrafficClass.BACKGROUND : given.trafficClass();
        boolean realTime = trafficClass == TrafficClass.CONVERSATIONAL || trafficClass == TrafficClass.STREAMING;
        Rates max = new Rates(maxRate(given, 0), maxRate(given, 1));
        int handling = given.hasTrafficHandlingPriority() ? given.trafficHandlingPriority() : 2;
        int delayMillis = given.hasTransferDelay() ? given.transferDelay() : 250;
        boolean lossless =
                given.hasRelocationRequirement() && given.relocationRequirement() == RelocationRequirement.LOSSLESS;
        PdpType type = pdpType == PdpType.UNKNOWN_ADDITION ? PdpType.IPV4 : pdpType;
        return new Bearer(
                "",
                domain,
                trafficClass,
                max,
                realTime ? new Rates(guaranteedRate(given, 0, max), guaranteedRate(given, 1, max)) : null,
                given.deliveryOrder() == DeliveryOrder.DELIVERY_ORDER_REQUESTED,
                given.maxSduSize(),
                subflows(given, realTime && supportMode),
                realTime ? delayMillis : Bearer.ABSENT,
                trafficClass == TrafficClass.INTERACTIVE ? handling : Bearer.ABSENT,
                given.hasAllocationOrRetentionPriority() ? priority(given.allocationOrRetentionPriority()) : null,
                realTime
                        && given.hasSourceStatisticsDescriptor()
                        && given.sourceStatisticsDescriptor() == SourceStatisticsDescriptor.SPEECH,
                supportMode,
                userPlaneVersions,
                nasSynchronisation,
                handover == ServiceHandover.UNKNOWN_ADDITION ? null : handover,
                null,
                null,
                domain == Domain.PS ? new Bearer.Packet(type, reportVolume, lossless, NO_SEQUENCE_NUMBERS) : null);
    }

    private static int maxRate(RabParametersDecoder given, int direction) {
        long rate =
                given.maxBitrate().get(Math.min(direction, given.maxBitrate().count() - 1));
        if (given.hasIeExtensions() && given.ieExtensions().hasRabParameterSupportedMaxBitrateList()) {
            SupportedRabParameterBitrateListDecoder list = given.ieExtensions().rabParameterSupportedMaxBitrateList();
            rate = list.get(Math.min(direction, list.count() - 1));
        } else if (given.hasIeExtensions() && given.ieExtensions().hasRabParameterExtendedMaxBitrateList()) {
            RabParameterExtendedMaxBitrateListDecoder list =
                    given.ieExtensions().rabParameterExtendedMaxBitrateList();
            rate = list.get(Math.min(direction, list.count() - 1));
        }
        return (int) Math.max(1, Math.min(rate, MAX_BITS_PER_SECOND));
    }

    private static int guaranteedRate(RabParametersDecoder given, int direction, Rates max) {
        int limit = Math.min(max.get(direction), Bearer.MAX_BASIC_RATE);
        if (!given.hasGuaranteedBitRate()) {
            return limit;
        }
        RabParameterGuaranteedBitrateListDecoder list = given.guaranteedBitRate();
        return Math.min(limit, list.get(Math.min(direction, list.count() - 1)));
    }

    private static Bearer.Priority priority(AllocationOrRetentionPriorityDecoder given) {
        return new Bearer.Priority(
                given.priorityLevel() == PriorityLevel.SPARE ? PriorityLevel.LOWEST : given.priorityLevel(),
                given.preEmptionCapability() == PreEmptionCapability.MAY_TRIGGER_PRE_EMPTION,
                given.preEmptionVulnerability() == PreEmptionVulnerability.PRE_EMPTABLE,
                given.queuingAllowed() == QueuingAllowed.QUEUEING_ALLOWED);
    }

    private static List<Bearer.Subflow> subflows(RabParametersDecoder given, boolean sized) {
        SduParametersEntryDecoder first = given.sduParameters().get(0);
        int combinations = first.hasSduFormatInformationParameters()
                ? first.sduFormatInformationParameters().count()
                : 1;
        List<Bearer.Subflow> subflows = new ArrayList<>();
        for (SduParametersDecoder list = given.sduParameters(); list.hasNext(); ) {
            SduParametersEntryDecoder entry = list.next();
            List<Integer> sizes = new ArrayList<>();
            for (int i = 0; sized && i < combinations; i++) {
                sizes.add(subflowSize(entry, i, Math.min(given.maxSduSize(), MAX_SUBFLOW_SIZE)));
            }
            Bearer.Ratio sduErrors = entry.hasSduErrorRatio()
                    ? new Bearer.Ratio(
                            entry.sduErrorRatio().mantissa(),
                            entry.sduErrorRatio().exponent())
                    : new Bearer.Ratio(1, 4);
            boolean detects = entry.deliveryOfErroneousSdu() != DeliveryOfErroneousSdu.NO_ERROR_DETECTION_CONSIDERATION;
            subflows.add(new Bearer.Subflow(
                    detects ? sduErrors : null,
                    new Bearer.Ratio(
                            entry.residualBitErrorRatio().mantissa(),
                            entry.residualBitErrorRatio().exponent()),
                    entry.deliveryOfErroneousSdu(),
                    sizes));
        }
        return subflows;
    }

    private static int subflowSize(SduParametersEntryDecoder entry, int combination, int orElse) {
        if (!entry.hasSduFormatInformationParameters()) {
            return orElse;
        }
        SduFormatInformationParametersDecoder formats = entry.sduFormatInformationParameters();
        boolean given =
                combination < formats.count() && formats.get(combination).hasSubflowSduSize();
        return given ? formats.get(combination).subflowSduSize() : 0;
    }
}
