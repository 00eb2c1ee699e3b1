package io.iuload.rnc;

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
import io.iuload.ranap.SduParametersDecoder;
import io.iuload.ranap.SduParametersEntryDecoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.SupportedRabParameterBitrateListDecoder;
import io.iuload.ranap.TrafficClass;
import io.iuload.ranap.UserPlaneInformationDecoder;
import io.iuload.ranap.UserPlaneMode;
import java.util.EnumSet;
import java.util.Set;

/** Reads what the core asks of one RAB, and finds what is wrong with it. One instance is reused. */
final class RabSpec {
    /** The traits of a RAB, in one int. The level runs from 1, the highest, to {@link #NO_PRIORITY}. */
    static final int LEVEL = 0xF;

    static final int MAY_PRE_EMPT = 0x10;
    static final int PRE_EMPTABLE = 0x20;
    static final int QUEUING = 0x40;
    static final int REAL_TIME = 0x80;
    static final int ASYMMETRIC = 0x100;
    static final int SUPPORT_MODE = 0x200;
    static final int SHOULD_GO_TO_GSM = 0x400;
    static final int SHALL_NOT_GO_TO_GSM = 0x800;

    static final int LOWEST = PriorityLevel.LOWEST;
    static final int NO_PRIORITY = PriorityLevel.NO_PRIORITY;

    private static final int OF_PARAMETERS = LEVEL | MAY_PRE_EMPT | PRE_EMPTABLE | QUEUING | REAL_TIME | ASYMMETRIC;

    final int[] rates = new int[BitRates.COUNT];
    final Alternatives altMax = new Alternatives();
    final Alternatives altGuaranteed = new Alternatives();
    int traits;

    /** The first thing found wrong. */
    int cause;

    private final Rabs rabs;
    private final UserPlaneGate userPlane;
    private final Set<TrafficClass> classes = EnumSet.allOf(TrafficClass.class);
    private final int versions;
    private final int mostCombinations;

    RabSpec(Rnc rnc) {
        rabs = rnc.rabs;
        userPlane = rnc.userPlane;
        Options options = rnc.settings.options;
        options.find("traffic-classes")
                .ifPresent(node -> classes.retainAll(node.items().stream()
                        .map(item -> item.oneOf(TrafficClass.class))
                        .toList()));
        classes.remove(TrafficClass.UNKNOWN_ADDITION);
        versions = options.find("user-plane-versions")
                .map(node -> Algorithms.mask(node.items(1, 16).stream()
                        .mapToInt(item -> item.integer(1, 16) - 1)
                        .toArray()))
                .orElse(0b11);
        mostCombinations = rnc.settings.limits.get("subflow-combinations", "64").integer(1, 64);
    }

    /** Starts from a RAB as it is, because what a modification leaves out keeps its value. */
    RabSpec begin(int rab) {
        rabs.rates.load(rab, rates);
        traits = rabs.traits.get(rab);
        cause = userPlane.hasFailed() ? CauseRadioNetwork.IU_UP_FAILURE : Causes.NONE;
        altMax.clear();
        altGuaranteed.clear();
        return this;
    }

    /** Read this before the parameters, which depend on the mode. */
    void userPlane(UserPlaneInformationDecoder information) {
        set(SUPPORT_MODE, information.userPlaneMode() == UserPlaneMode.SUPPORT_MODE_FOR_PREDEFINED_SDU_SIZES);
        require((information.upModeVersions() & versions) != 0, CauseRadioNetwork.USER_PLANE_VERSIONS_NOT_SUPPORTED);
    }

    void serviceHandover(ServiceHandover handover) {
        set(SHOULD_GO_TO_GSM, handover == ServiceHandover.HANDOVER_TO_GSM_SHOULD_BE_PERFORMED);
        set(SHALL_NOT_GO_TO_GSM, handover == ServiceHandover.HANDOVER_TO_GSM_SHALL_NOT_BE_PERFORMED);
    }

    void parameters(RabParametersDecoder parameters) {
        TrafficClass trafficClass = parameters.trafficClass();
        boolean realTime = trafficClass == TrafficClass.CONVERSATIONAL || trafficClass == TrafficClass.STREAMING;
        traits = (traits & ~OF_PARAMETERS) | priority(parameters);
        set(REAL_TIME, realTime);
        set(ASYMMETRIC, parameters.maxBitrate().count() == 2);
        readRates(parameters);
        require(classes.contains(trafficClass), CauseRadioNetwork.REQUESTED_TRAFFIC_CLASS_NOT_AVAILABLE);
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
                        realTime && (traits & SUPPORT_MODE) != 0,
                        CauseRadioNetwork.CONDITION_VIOLATION_FOR_SDU_PARAMETERS);
                require(
                        subflow.sduFormatInformationParameters().count() <= mostCombinations,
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

    /** 8.2.2: without the IE a RAB is the lowest and may be pre-empted; with "no priority" it takes no part. */
    private static int priority(RabParametersDecoder parameters) {
        if (!parameters.hasAllocationOrRetentionPriority()) {
            return LOWEST | PRE_EMPTABLE;
        }
        AllocationOrRetentionPriorityDecoder priority = parameters.allocationOrRetentionPriority();
        int level = priority.priorityLevel() == PriorityLevel.SPARE ? LOWEST : priority.priorityLevel();
        int queuing = priority.queuingAllowed() == QueuingAllowed.QUEUEING_ALLOWED ? QUEUING : 0;
        if (level == NO_PRIORITY) {
            return level | queuing;
        }
        return level
                | queuing
                | (priority.preEmptionCapability() == PreEmptionCapability.MAY_TRIGGER_PRE_EMPTION ? MAY_PRE_EMPT : 0)
                | (priority.preEmptionVulnerability() == PreEmptionVulnerability.PRE_EMPTABLE ? PRE_EMPTABLE : 0);
    }

    void alternatives(AltRabParametersDecoder alternatives) {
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

    void require(boolean holds, int otherwise) {
        if (!holds && cause == Causes.NONE) {
            cause = otherwise;
        }
    }

    boolean is(int trait) {
        return (traits & trait) != 0;
    }

    private void set(int trait, boolean on) {
        traits = on ? traits | trait : traits & ~trait;
    }
}
