package io.iuload.rnc;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;
import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.profile.Options;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Chain;

/**
 * The RNC's finite resources, shared out by Allocation/Retention Priority (8.2.2). A RAB takes its guaranteed bit rate
 * if it has one, and otherwise its maximum. Victims and the queue are listed and summed by level, so no decision looks
 * at more RABs than it acts on.
 */
final class Admission {
    private static final int LEVELS = RabSpec.NO_PRIORITY + 1;

    /** The resources: bit rate down, bit rate up, and the number of RABs. */
    private static final int KINDS = 3;

    private static final int COUNT = 2;
    private static final long UNLIMITED = Long.MAX_VALUE / 4;

    private final Rnc rnc;
    private final Rabs rabs;
    private final long[] limits = new long[KINDS];
    private final long[] used = new long[KINDS];
    private final long[] need = new long[KINDS];
    private final long[][] preEmptable = new long[LEVELS][KINDS];
    private final long mostForOneRab;
    private final Chain victims;
    private final Chain waiting;
    private final int[] firstVictim = new int[LEVELS];
    private final int[] firstWaiting = new int[LEVELS];
    private final int[] scratch = new int[BitRates.COUNT];
    private int waitingCount;

    Admission(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        victims = new Chain(rabs.table);
        waiting = new Chain(rabs.table);
        Options given = rnc.settings.limits;
        limits[0] = bitRate(given, "downlink");
        limits[1] = bitRate(given, "uplink");
        limits[COUNT] = given.find("rabs")
                .map(node -> node.integer(0L, Integer.MAX_VALUE))
                .orElse(UNLIMITED);
        mostForOneRab = bitRate(given, "rab-bit-rate");
    }

    private static long bitRate(Options limits, String key) {
        return limits.find(key)
                .map(node -> node.bitRate(1, 1_000_000_000_000_000L))
                .orElse(UNLIMITED);
    }

    /** Lowers what one RAB may never have. Returns the cause if it cannot. */
    int bound(RabSpec spec) {
        int[] rates = spec.rates;
        boolean down = rates[MAX] > mostForOneRab;
        boolean up = rates[MAX + 1] > mostForOneRab;
        boolean asymmetric = spec.is(RabSpec.ASYMMETRIC);
        if ((down || up) && !spec.altMax.lower(rates, MAX, mostForOneRab, mostForOneRab, asymmetric)) {
            return shortage(false, down, up);
        }
        down = rates[GUARANTEED] > rates[MAX];
        up = rates[GUARANTEED + 1] > rates[MAX + 1];
        if ((down || up) && !spec.altGuaranteed.lower(rates, GUARANTEED, rates[MAX], rates[MAX + 1], asymmetric)) {
            return shortage(true, down, up);
        }
        return Causes.NONE;
    }

    /** Gives the RAB its resources, by negotiating or pre-empting if need be. Otherwise it stays as it was. */
    int admit(int rab, RabSpec spec) {
        boolean had = rabs.flags.has(rab, Rabs.ADMITTED);
        vacate(rab);
        int cause = shortage(spec.rates, spec.traits);
        if (!had && !spec.is(RabSpec.MAY_PRE_EMPT) && isAnyWaiting(spec.traits & RabSpec.LEVEL)) {
            // What comes free is theirs first, or small newcomers would starve them.
            return cause == Causes.NONE ? CauseMisc.NO_RESOURCE_AVAILABLE : cause;
        }
        if (cause == Causes.NONE || negotiate(spec) || preEmpt(spec)) {
            rabs.rates.store(rab, spec.rates);
            rabs.traits.set(rab, spec.traits);
            occupy(rab);
            return Causes.NONE;
        }
        if (had) {
            occupy(rab);
        }
        return cause;
    }

    /** At this level or a higher one. */
    private boolean isAnyWaiting(int lowest) {
        boolean any = false;
        for (int level = 0; level <= lowest && waitingCount > 0; level++) {
            any |= firstWaiting[level] != NONE;
        }
        return any;
    }

    /** Leaves in {@link #need} what the request lacks of each resource, if that is above zero. */
    private int shortage(int[] rates, int traits) {
        for (int kind = 0; kind < KINDS; kind++) {
            need[kind] = used[kind] + demand(rates, traits, kind) - limits[kind];
        }
        if (need[0] > 0 || need[1] > 0) {
            return shortage((traits & RabSpec.REAL_TIME) != 0, need[0] > 0, need[1] > 0);
        }
        return need[COUNT] > 0 ? CauseMisc.NO_RESOURCE_AVAILABLE : Causes.NONE;
    }

    private static int shortage(boolean guaranteed, boolean down, boolean up) {
        if (down && up) {
            return guaranteed
                    ? CauseRadioNetwork.REQUESTED_GUARANTEED_BIT_RATE_NOT_AVAILABLE
                    : CauseRadioNetwork.REQUESTED_MAXIMUM_BIT_RATE_NOT_AVAILABLE;
        }
        int downlink = guaranteed
                ? CauseRadioNetwork.REQUESTED_GUARANTEED_BIT_RATE_FOR_DL_NOT_AVAILABLE
                : CauseRadioNetwork.REQUESTED_MAXIMUM_BIT_RATE_FOR_DL_NOT_AVAILABLE;
        // The uplink's cause follows the downlink's.
        return down ? downlink : downlink + 1;
    }

    private static long demand(int[] rates, int traits, int kind) {
        return kind == COUNT ? 1 : rates[((traits & RabSpec.REAL_TIME) != 0 ? GUARANTEED : MAX) + kind];
    }

    private boolean negotiate(RabSpec spec) {
        boolean realTime = spec.is(RabSpec.REAL_TIME);
        return need[COUNT] <= 0
                && (realTime ? spec.altGuaranteed : spec.altMax)
                        .lower(
                                spec.rates,
                                realTime ? GUARANTEED : MAX,
                                limits[0] - used[0],
                                limits[1] - used[1],
                                spec.is(RabSpec.ASYMMETRIC));
    }

    /** Takes the lowest first, and no one at all unless that will be enough. */
    private boolean preEmpt(RabSpec spec) {
        if (!spec.is(RabSpec.MAY_PRE_EMPT)) {
            return false;
        }
        int own = spec.traits & RabSpec.LEVEL;
        for (int kind = 0; kind < KINDS; kind++) {
            long available = 0;
            for (int level = own + 1; level <= RabSpec.LOWEST; level++) {
                available += preEmptable[level][kind];
            }
            if (available < need[kind]) {
                return false;
            }
        }
        for (int level = RabSpec.LOWEST; shortage(spec.rates, spec.traits) != Causes.NONE; ) {
            int victim = firstVictim[level];
            if (victim == NONE) {
                level--;
            } else {
                vacate(victim);
                rnc.rabRequests.requestRelease(victim, CauseRadioNetwork.RAB_PRE_EMPTED);
            }
        }
        return true;
    }

    private void occupy(int rab) {
        rabs.flags.raise(rab, Rabs.ADMITTED);
        int level = account(rab, 1);
        if (level > 0) {
            firstVictim[level] = victims.append(firstVictim[level], rab);
        }
    }

    void vacate(int rab) {
        if (rabs.flags.has(rab, Rabs.ADMITTED)) {
            rabs.flags.lower(rab, Rabs.ADMITTED);
            int level = account(rab, -1);
            if (level > 0) {
                firstVictim[level] = victims.remove(firstVictim[level], rab);
            }
        }
    }

    /** Returns the level at which the RAB can be pre-empted, or 0. */
    private int account(int rab, int sign) {
        int traits = rabs.traits.get(rab);
        int level = (traits & RabSpec.PRE_EMPTABLE) == 0 ? 0 : traits & RabSpec.LEVEL;
        rabs.rates.load(rab, scratch);
        for (int kind = 0; kind < KINDS; kind++) {
            used[kind] += sign * demand(scratch, traits, kind);
            preEmptable[level][kind] += sign * demand(scratch, traits, kind);
        }
        return level;
    }

    /** The RAB's wanted rates and traits are set. */
    void enqueue(int rab) {
        int level = rabs.wantedTraits.get(rab) & RabSpec.LEVEL;
        firstWaiting[level] = waiting.append(firstWaiting[level], rab);
        waitingCount++;
    }

    void dequeue(int rab) {
        if (waiting.contains(rab)) {
            int level = rabs.wantedTraits.get(rab) & RabSpec.LEVEL;
            firstWaiting[level] = waiting.remove(firstWaiting[level], rab);
            waitingCount--;
        }
    }

    /** Admits the head of the queue if it fits now, and returns it. None overtakes one of higher priority. */
    int admitNext() {
        if (waitingCount == 0) {
            return NONE;
        }
        int level = 0;
        while (firstWaiting[level] == NONE) {
            level++;
        }
        int rab = firstWaiting[level];
        boolean had = rabs.flags.has(rab, Rabs.ADMITTED);
        if (had) {
            account(rab, -1);
        }
        rabs.wantedRates.load(rab, scratch);
        boolean fits = shortage(scratch, rabs.wantedTraits.get(rab)) == Causes.NONE;
        if (had) {
            account(rab, 1);
        }
        if (!fits) {
            return NONE;
        }
        dequeue(rab);
        vacate(rab);
        rabs.wantedRates.load(rab, scratch);
        rabs.rates.store(rab, scratch);
        rabs.traits.set(rab, rabs.wantedTraits.get(rab));
        occupy(rab);
        return rab;
    }

    /** Frees a RAB's resources, its place in the queue and its row. */
    void release(int rab) {
        vacate(rab);
        dequeue(rab);
        rabs.remove(rab);
    }

    /** Notes which of the rates differ from those that were asked for. */
    void markAssigned(int rab, int[] asked, int[] given) {
        rabs.flags.lower(rab, Rabs.ASSIGNED_MAX | Rabs.ASSIGNED_GUARANTEED);
        if (asked[MAX] != given[MAX] || asked[MAX + 1] != given[MAX + 1]) {
            rabs.flags.raise(rab, Rabs.ASSIGNED_MAX);
        }
        if (asked[GUARANTEED] != given[GUARANTEED] || asked[GUARANTEED + 1] != given[GUARANTEED + 1]) {
            rabs.flags.raise(rab, Rabs.ASSIGNED_GUARANTEED);
        }
    }

    int granted() {
        return (int) used[COUNT];
    }

    long held() {
        return used[0] + used[1] + used[COUNT] + waitingCount;
    }
}
