package io.iuload.rnc.rab;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;

import io.iuload.iu.Algorithms;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.profile.Options;
import io.iuload.ranap.AllocationOrRetentionPriorityDecoder;
import io.iuload.ranap.AltRabParameterGuaranteedBitrateInfDecoder;
import io.iuload.ranap.AltRabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.AltRabParameterMaxBitrateInfDecoder;
import io.iuload.ranap.AltRabParameterMaxBitrateListDecoder;
import io.iuload.ranap.AltRabParametersDecoder;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.PreEmptionCapability;
import io.iuload.ranap.PreEmptionVulnerability;
import io.iuload.ranap.PriorityLevel;
import io.iuload.ranap.QueuingAllowed;
import io.iuload.ranap.RabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.RabParameterMaxBitrateListDecoder;
import io.iuload.ranap.RabParametersDecoder;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyItemSecondDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.SduParametersDecoder;
import io.iuload.ranap.SduParametersEntryDecoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.SupportedRabParameterBitrateListDecoder;
import io.iuload.ranap.TrafficClass;
import io.iuload.ranap.UserPlaneInformationDecoder;
import io.iuload.ranap.UserPlaneMode;
import io.iuload.rnc.dispatch.UserPlaneProbe;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RncSettings;
import java.util.EnumSet;
import java.util.Set;

/** Reads what the core asks of one RAB, and finds what is wrong with it. One instance is reused. */
public final class RabSpec {
    /** These are the traits that the RAB Parameters IE sets. */
    private static final int OF_PARAMETERS = RabTraits.LEVEL
            | RabTraits.MAY_PRE_EMPT
            | RabTraits.PRE_EMPTABLE
            | RabTraits.QUEUING
            | RabTraits.REAL_TIME
            | RabTraits.ASYMMETRIC;

    final int[] requestedRates = new int[BitRates.COUNT];

    /** These start as the requested rates, and admission may lower them. */
    final int[] rates = new int[BitRates.COUNT];

    final AlternativeRates altMax = new AlternativeRates();
    final AlternativeRates altGuaranteed = new AlternativeRates();
    int traits;

    private int cause;

    private final Rabs rabs;
    private final UserPlaneProbe userPlane;
    private final Set<TrafficClass> trafficClasses = EnumSet.allOf(TrafficClass.class);
    private final int userPlaneVersionMask;
    private final int maxSubflowCombinations;

    public RabSpec(RncSettings settings, Rabs rabs, UserPlaneProbe userPlane) {
        this.rabs = rabs;
        this.userPlane = userPlane;
        Options options = settings.options();
        options.find("traffic-classes")
                .ifPresent(node -> trafficClasses.retainAll(node.items().stream()
                        .map(item -> item.oneOf(TrafficClass.class))
                        .toList()));
        trafficClasses.remove(TrafficClass.UNKNOWN_ADDITION);
        userPlaneVersionMask = options.find("user-plane-versions")
                .map(node -> Algorithms.mask(node.items(1, 16).stream()
                        .mapToInt(item -> item.integer(1, 16) - 1)
                        .toArray()))
                .orElse(0b11);
        maxSubflowCombinations =
                settings.limits().get("subflow-combinations", "64").integer(1, 64);
    }

    /** Reads one item of a RAB Assignment Request. */
    void read(int rab, RabSetupOrModifyListIesDecoder pair, boolean modifying) {
        RabSetupOrModifyItemFirstDecoder first = pair.rabSetupOrModifyItemFirst();
        RabSetupOrModifyItemSecondDecoder second = pair.rabSetupOrModifyItemSecond();
        begin(rab);
        boolean complete =
                first.hasRabParameters() && first.hasUserPlaneInformation() && first.hasTransportLayerInformation();
        require(modifying || complete, CauseRadioNetwork.INVALID_RAB_PARAMETERS_COMBINATION);
        if (first.hasUserPlaneInformation()) {
            readUserPlane(first.userPlaneInformation());
        }
        if (first.hasRabParameters()) {
            readParameters(first.rabParameters());
        }
        if (first.hasServiceHandover()) {
            readServiceHandover(first.serviceHandover());
        }
        if (second.hasIeExtensions() && second.ieExtensions().hasAltRabParameters()) {
            readAlternatives(second.ieExtensions().altRabParameters());
        }
        System.arraycopy(rates, 0, requestedRates, 0, BitRates.COUNT);
    }
    /** Reads one item of a Relocation Request. */
    public void read(int rab, RabSetupItemRelocReqDecoder item, boolean negotiable) {
        begin(rab);
        readUserPlane(item.userPlaneInformation());
        readParameters(item.rabParameters());
        if (item.hasServiceHandover()) {
            readServiceHandover(item.serviceHandover());
        }
        if (negotiable && item.hasIeExtensions() && item.ieExtensions().hasAltRabParameters()) {
            readAlternatives(item.ieExtensions().altRabParameters());
        }
        System.arraycopy(rates, 0, requestedRates, 0, BitRates.COUNT);
    }
    /** Returns the cause for the first thing that was found wrong, or {@link Causes#NONE}. */
    public int cause() {
        return cause;
    }
    /** Starts from a RAB as it is, because what a modification leaves out keeps its value. */
    private void begin(int rab) {
        rabs.rates().load(rab, rates);
        traits = rabs.traits(rab);
        cause = userPlane.hasFailed() ? CauseRadioNetwork.IU_UP_FAILURE : Causes.NONE;
        altMax.clear();
        altGuaranteed.clear();
    }

    /** Read this before the parameters, which depend on the mode. */
    private void readUserPlane(UserPlaneInformationDecoder information) {
        set(RabTraits.SUPPORT_MODE, information.userPlaneMode() == UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES);
        require(
                (information.upModeVersions() & userPlaneVersionMask) != 0,
                CauseRadioNetwork.USER_PLANE_VERSIONS_NOT_SUPPORTED);
    }

    private void readServiceHandover(ServiceHandover handover) {
        set(RabTraits.SHOULD_GO_TO_GSM, handover == ServiceHandover.HANDOVER_TO_GSM_SHOULD_BE_PERFORMED);
        set(RabTraits.SHALL_NOT_GO_TO_GSM, handover == ServiceHandover.HANDOVER_TO_GSM_SHALL_NOT_BE_PERFORMED);
    }

    private void readParameters(RabParametersDecoder parameters) {
        TrafficClass trafficClass = parameters.trafficClass();
        boolean realTime = trafficClass == TrafficClass.CONVERSATIONAL || trafficClass == TrafficClass.STREAMING;
        traits = (traits & ~OF_PARAMETERS) | priority(parameters);
        set(RabTraits.REAL_TIME, realTime);
        set(RabTraits.ASYMMETRIC, parameters.maxBitrate().count() == 2);
        readRates(parameters);
        require(trafficClasses.contains(trafficClass), CauseRadioNetwork.REQUESTED_TRAFFIC_CLASS_NOT_AVAILABLE);
        require(
                parameters.hasGuaranteedBitRate() == realTime,
                CauseRadioNetwork.CONDITION_VIOLATION_FOR_GUARANTEED_BIT_RATE);
        require(
                parameters.hasTrafficHandlingPriority() == (trafficClass == TrafficClass.INTERACTIVE),
                CauseRadioNetwork.CONDITION_VIOLATION_FOR_TRAFFIC_HANDLING_PRIORITY);
        require(
                rates[GUARANTEED] <= rates[MAX] && rates[GUARANTEED + 1] <= rates[MAX + 1],
                CauseRadioNetwork.INVALID_RAB_PARAMETERS_VALUE);
        for (SduParametersDecoder subflows = parameters.sduParameters(); subflows.hasNext(); ) {
            SduParametersEntryDecoder subflow = subflows.next();
            if (subflow.hasSduFormatInformationParameters()) {
                require(
                        realTime && has(RabTraits.SUPPORT_MODE),
                        CauseRadioNetwork.CONDITION_VIOLATION_FOR_SDU_PARAMETERS);
                require(
                        subflow.sduFormatInformationParameters().count() <= maxSubflowCombinations,
                        CauseRadioNetwork.RNC_UNABLE_TO_ESTABLISH_ALL_RFCS);
            }
        }
    }

    private void readRates(RabParametersDecoder parameters) {
        boolean supported =
                parameters.hasIeExtensions() && parameters.ieExtensions().hasRabParameterSupportedMaxBitrateList();
        for (int i = 0; i < 2; i++) {
            RabParameterMaxBitrateListDecoder max = parameters.maxBitrate();
            rates[MAX + i] = max.get(Math.min(i, max.count() - 1));
            if (supported) {
                SupportedRabParameterBitrateListDecoder list =
                        parameters.ieExtensions().rabParameterSupportedMaxBitrateList();
                rates[MAX + i] =
                        (int) Math.max(1, Math.min(list.get(Math.min(i, list.count() - 1)), Integer.MAX_VALUE));
            }
            rates[GUARANTEED + i] = 0;
            if (parameters.hasGuaranteedBitRate()) {
                RabParameterGuaranteedBitrateListDecoder list = parameters.guaranteedBitRate();
                rates[GUARANTEED + i] = list.get(Math.min(i, list.count() - 1));
            }
        }
    }

    /** Without the IE a RAB is the lowest and may be pre-empted. With "no priority" it takes no part (8.2.2). */
    private static int priority(RabParametersDecoder parameters) {
        if (!parameters.hasAllocationOrRetentionPriority()) {
            return RabTraits.LOWEST | RabTraits.PRE_EMPTABLE;
        }
        AllocationOrRetentionPriorityDecoder priority = parameters.allocationOrRetentionPriority();
        int level = priority.priorityLevel() == PriorityLevel.SPARE ? RabTraits.LOWEST : priority.priorityLevel();
        int queuing = priority.queuingAllowed() == QueuingAllowed.QUEUEING_ALLOWED ? RabTraits.QUEUING : 0;
        if (level == RabTraits.NO_PRIORITY) {
            return level | queuing;
        }
        return level
                | queuing
                | (priority.preEmptionCapability() == PreEmptionCapability.MAY_TRIGGER_PRE_EMPTION
                        ? RabTraits.MAY_PRE_EMPT
                        : 0)
                | (priority.preEmptionVulnerability() == PreEmptionVulnerability.PRE_EMPTABLE
                        ? RabTraits.PRE_EMPTABLE
                        : 0);
    }

    private void readAlternatives(AltRabParametersDecoder alternatives) {
        if (alternatives.hasAltMaxBitrateInf()) {
            AltRabParameterMaxBitrateInfDecoder inf = alternatives.altMaxBitrateInf();
            altMax.allow(inf.altMaxBitrateTypeIndex());
            for (int i = 0; inf.hasAltMaxBitrates() && i < inf.altMaxBitrates().count(); i++) {
                AltRabParameterMaxBitrateListDecoder value =
                        inf.altMaxBitrates().get(i);
                altMax.add(value.get(0), value.get(value.count() - 1));
            }
        }
        if (alternatives.hasAltGuaranteedBitRateInf()) {
            AltRabParameterGuaranteedBitrateInfDecoder inf = alternatives.altGuaranteedBitRateInf();
            altGuaranteed.allow(inf.altGuaranteedBitrateTypeIndex());
            for (int i = 0;
                    inf.hasAltGuaranteedBitrates()
                            && i < inf.altGuaranteedBitrates().count();
                    i++) {
                AltRabParameterGuaranteedBitrateListDecoder value =
                        inf.altGuaranteedBitrates().get(i);
                altGuaranteed.add(value.get(0), value.get(value.count() - 1));
            }
        }
    }

    public void require(boolean condition, int failureCause) {
        if (!condition && cause == Causes.NONE) {
            cause = failureCause;
        }
    }

    boolean has(int trait) {
        return (traits & trait) != 0;
    }

    private void set(int trait, boolean on) {
        traits = on ? traits | trait : traits & ~trait;
    }
}
