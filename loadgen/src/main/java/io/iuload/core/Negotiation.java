package io.iuload.core;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;

import io.iuload.iu.BitRates;
import io.iuload.profile.Bearer;
import io.iuload.ranap.AltRabParameterMaxBitrateType;
import io.iuload.ranap.AssRabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.AssRabParameterMaxBitrateListDecoder;
import io.iuload.ranap.AssRabParametersDecoder;
import org.jspecify.annotations.Nullable;

/** Takes the bit rates that an RNC assigned, and checks them against what it was allowed (9.2.1.43). */
final class Negotiation {
    private final Core core;
    private final Rule allowed;
    private final int negotiated;

    Negotiation(Core core) {
        this.core = core;
        allowed = core.rule("assigned-rate-not-allowed", "8.2.2, 9.2.1.43");
        negotiated = core.catalog.event("rabs-negotiated");
    }

    /** Replaces the requested rates with the assigned ones. */
    void accept(AssRabParametersDecoder assigned, Bearer bearer, int[] rates) {
        boolean valid = true;
        // A symmetric request has one value in each list, which holds for both directions.
        int uplink = BitRates.directions(rates) - 1;
        if (assigned.hasAssMaxBitrateInf()) {
            AssRabParameterMaxBitrateListDecoder list = assigned.assMaxBitrateInf();
            valid = take(bearer.altMaxBitRate(), uplink, rates, MAX, list.get(0), list.get(list.count() - 1));
        }
        if (assigned.hasAssGuaranteedBitRateInf()) {
            AssRabParameterGuaranteedBitrateListDecoder list = assigned.assGuaranteedBitRateInf();
            valid &= take(
                    bearer.altGuaranteedBitRate(), uplink, rates, GUARANTEED, list.get(0), list.get(list.count() - 1));
        }
        allowed.check(valid);
        core.stats().note(negotiated);
    }

    private static boolean take(
            Bearer.@Nullable Alternatives alternatives, int uplink, int[] rates, int at, int down, int up) {
        boolean valid =
                isAllowed(alternatives, 0, rates[at], down) && isAllowed(alternatives, uplink, rates[at + 1], up);
        rates[at] = down;
        rates[at + 1] = up;
        return valid;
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
