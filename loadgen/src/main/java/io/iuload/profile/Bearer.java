package io.iuload.profile;

import io.iuload.ranap.AltRabParameterMaxBitrateType;
import io.iuload.ranap.DeliveryOfErroneousSdu;
import io.iuload.ranap.PdpType;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.TrafficClass;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the core asks for when it sets up a RAB. A number that is {@link #ABSENT} is left out of the request. */
public record Bearer(
        String name,
        Domain domain,
        TrafficClass trafficClass,
        Rates maxBitRate,
        @Nullable Rates guaranteedBitRate,
        boolean deliveryOrder,
        int maxSduSize,
        List<Subflow> subflows,
        int transferDelayMillis,
        int trafficHandlingPriority,
        @Nullable Priority priority,
        boolean speech,
        boolean supportMode,
        int userPlaneVersions,
        int nasSynchronisation,
        @Nullable ServiceHandover serviceHandover,
        @Nullable Alternatives altMaxBitRate,
        @Nullable Alternatives altGuaranteedBitRate,
        @Nullable Packet packet) {
    public static final int ABSENT = -1;

    /** Above this a bit rate goes into an extension IE. */
    public static final int MAX_BASIC_RATE = 16_000_000;

    /** Bit rates, in bits a second. */
    public record Rates(int downlink, int uplink) {
        public int get(int direction) {
            return direction == 0 ? downlink : uplink;
        }
    }

    /** The mantissa times ten to the power of minus the exponent. */
    public record Ratio(int mantissa, int exponent) {}

    /** The sizes are in bits, one for each subflow combination. */
    public record Subflow(
            @Nullable Ratio sduErrorRatio,
            Ratio bitErrorRatio,
            DeliveryOfErroneousSdu erroneous,
            List<Integer> sizes) {}

    /** Allocation/Retention Priority. */
    public record Priority(int level, boolean mayPreEmpt, boolean preEmptable, boolean queuing) {}

    /** What the RNC may assign instead: any lower rate, a range down to one limit, or one of some values. */
    public record Alternatives(AltRabParameterMaxBitrateType type, List<Rates> values) {}

    /** What only the PS domain has. The sequence numbers are GTP down and up, then N-PDU down and up. */
    public record Packet(PdpType pdpType, boolean reportVolume, boolean lossless, List<Integer> sequenceNumbers) {}
}
