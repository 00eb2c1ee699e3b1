package io.iuload.cn.rab;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;

import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.Rule;
import io.iuload.iu.BitRates;
import io.iuload.profile.Bearer;
import io.iuload.ranap.AltRabParameterMaxBitrateType;
import io.iuload.ranap.AssRabParameterExtendedMaxBitrateListDecoder;
import io.iuload.ranap.AssRabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.AssRabParameterMaxBitrateListDecoder;
import io.iuload.ranap.AssRabParametersDecoder;
import io.iuload.ranap.AssRabParametersExtensionsDecoder;
import io.iuload.ranap.SupportedRabParameterBitrateListDecoder;
import org.jspecify.annotations.Nullable;

/** Takes the bit rates that an RNC assigned, and checks them against what it was allowed (9.2.1.43). */
public final class RateNegotiation {
    private static final int MAX_SUPPORTED_RATE = 1_000_000_000;

    private final int[] requested = new int[BitRates.COUNT];
    private final Rule allowed;
    private final EventCounter negotiated;

    public RateNegotiation(Definitions definitions) {
        allowed = definitions.rule("assigned-rate-not-allowed", "8.2.2, 9.2.1.43");
        negotiated = definitions.event("rabs-negotiated");
    }

    /** Replaces the requested rates with the assigned ones. */
    public void accept(AssRabParametersDecoder assigned, Bearer bearer, int[] rates) {
        System.arraycopy(rates, 0, requested, 0, BitRates.COUNT);
        read(assigned, rates);
        // A symmetric request has one value in each list, which holds for both directions.
        int uplink = BitRates.directions(requested) - 1;
        // 8.2.2 has the RNC lower a rate above 16 Mbit/s for a UE that cannot take it, with or without alternatives.
        boolean beyondUe = Math.max(requested[MAX], requested[MAX + 1]) > Bearer.MAX_BASIC_RATE;
        boolean valid = true;
        for (int i = 0; i < 2; i++) {
            valid &= beyondUe
                    ? rates[MAX + i] <= requested[MAX + i]
                    : isAllowed(bearer.altMaxBitRate(), i * uplink, requested[MAX + i], rates[MAX + i]);
            valid &= isAllowed(
                    bearer.altGuaranteedBitRate(), i * uplink, requested[GUARANTEED + i], rates[GUARANTEED + i]);
        }
        allowed.check(valid);
        negotiated.note();
    }

    private static void read(AssRabParametersDecoder assigned, int[] rates) {
        if (assigned.hasAssMaxBitrateInf()) {
            AssRabParameterMaxBitrateListDecoder list = assigned.assMaxBitrateInf();
            take(rates, MAX, list.get(0), list.get(list.count() - 1));
        }
        if (assigned.hasAssGuaranteedBitRateInf()) {
            AssRabParameterGuaranteedBitrateListDecoder list = assigned.assGuaranteedBitRateInf();
            take(rates, GUARANTEED, list.get(0), list.get(list.count() - 1));
        }
        if (assigned.hasIeExtensions()) {
            readExtensions(assigned.ieExtensions(), rates);
        }
    }

    /** The extended rates take the place of the basic ones, and the supported rates that of both. */
    private static void readExtensions(AssRabParametersExtensionsDecoder assigned, int[] rates) {
        if (assigned.hasAssRabParameterExtendedMaxBitrateList()) {
            AssRabParameterExtendedMaxBitrateListDecoder list = assigned.assRabParameterExtendedMaxBitrateList();
            take(rates, MAX, list.get(0), list.get(list.count() - 1));
        }
        if (assigned.hasAssRabParameterSupportedMaxBitrateList()) {
            SupportedRabParameterBitrateListDecoder list = assigned.assRabParameterSupportedMaxBitrateList();
            take(rates, MAX, list.get(0), list.get(list.count() - 1));
        }
        if (assigned.hasAssRabParameterSupportedGuaranteedBitrateList()) {
            SupportedRabParameterBitrateListDecoder list = assigned.assRabParameterSupportedGuaranteedBitrateList();
            take(rates, GUARANTEED, list.get(0), list.get(list.count() - 1));
        }
    }

    /** A rate that could not be asked for again in a later request is brought into range. */
    private static void take(int[] rates, int at, long down, long up) {
        long least = at == MAX ? 1 : 0;
        long most = at == MAX ? MAX_SUPPORTED_RATE : Bearer.MAX_BASIC_RATE;
        rates[at] = (int) Math.max(least, Math.min(down, most));
        rates[at + 1] = (int) Math.max(least, Math.min(up, most));
    }

    private static boolean isAllowed(
            Bearer.@Nullable Alternatives alternatives, int direction, int requested, int assigned) {
        if (alternatives == null || assigned == requested) {
            return assigned == requested;
        }
        if (alternatives.type() == AltRabParameterMaxBitrateType.UNSPECIFIED) {
            return assigned < requested;
        }
        if (alternatives.type() == AltRabParameterMaxBitrateType.VALUE_RANGE) {
            int limit = alternatives.values().get(0).get(direction);
            return assigned >= Math.min(limit, requested) && assigned <= Math.max(limit, requested);
        }
        boolean listed = false;
        for (int i = 0; i < alternatives.values().size(); i++) {
            listed |= alternatives.values().get(i).get(direction) == assigned;
        }
        return listed;
    }
}
