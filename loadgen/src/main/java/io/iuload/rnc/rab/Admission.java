package io.iuload.rnc.rab;

import static io.iuload.iu.BitRates.GUARANTEED;
import static io.iuload.iu.BitRates.MAX;
import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.profile.Options;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RncSettings;
import io.iuload.table.Chain;

/**
 * The RNC's finite resources, shared out by Allocation/Retention Priority (8.2.2). A RAB takes its guaranteed bit rate
 * if it has one, and otherwise its maximum. Victims and the queue are listed and summed by level, so no decision looks
 * at more RABs than it acts on.
 */
public final class Admission {
    private static final int LEVELS = RabTraits.NO_PRIORITY + 1;

    // These are the kinds of resource, which index the arrays below.
    private static final int DOWNLINK = 0;
    private static final int UPLINK = 1;
    private static final int RAB_COUNT = 2;
    private static final int KINDS = 3;

    private static final long UNLIMITED = Long.MAX_VALUE / 4;

    private final RabRequests requests;
    private final Rabs rabs;
    private final long[] limits = new long[KINDS];
    private final long[] used = new long[KINDS];
    private final long[] shortfall = new long[KINDS];
    private final long[][] preEmptable = new long[LEVELS][KINDS];
    private final long maxRabBitRate;
    private final Chain victims;
    private final Chain waiting;
    private final int[] firstVictim = new int[LEVELS];
    private final int[] firstWaiting = new int[LEVELS];
    private final int[] scratch = new int[BitRates.COUNT];
    private int waitingCount;

    public Admission(RncSettings settings, Rabs rabs, RabRequests requests) {
        this.rabs = rabs;
        this.requests = requests;
        victims = new Chain(rabs.table());
        waiting = new Chain(rabs.table());
        Options given = settings.limits();
        limits[DOWNLINK] = bitRate(given, "downlink");
        limits[UPLINK] = bitRate(given, "uplink");
        limits[RAB_COUNT] = given.find("rabs")
                .map(node -> node.integer(0L, Integer.MAX_VALUE))
                .orElse(UNLIMITED);
        maxRabBitRate = bitRate(given, "rab-bit-rate");
    }

    private static long bitRate(Options limits, String key) {
        return limits.find(key)
                .map(node -> node.bitRate(1, 1_000_000_000_000_000L))
                .orElse(UNLIMITED);
    }

    /** Lowers the rates to the most that one RAB may have. Returns the cause if the core allows no such rates. */
    public int applyRabLimit(RabSpec spec) {
        int[] rates = spec.rates;
        boolean down = rates[MAX] > maxRabBitRate;
        boolean up = rates[MAX + 1] > maxRabBitRate;
        boolean asymmetric = spec.has(RabTraits.ASYMMETRIC);
        if ((down || up) && !spec.altMax.lower(rates, MAX, maxRabBitRate, maxRabBitRate, asymmetric)) {
            return bitRateCause(false, down, up);
        }
        down = rates[GUARANTEED] > rates[MAX];
        up = rates[GUARANTEED + 1] > rates[MAX + 1];
        if ((down || up) && !spec.altGuaranteed.lower(rates, GUARANTEED, rates[MAX], rates[MAX + 1], asymmetric)) {
            return bitRateCause(true, down, up);
        }
        return Causes.NONE;
    }

    /**
     * Gives the RAB its resources, by negotiating or pre-empting if need be, and returns {@link Causes#NONE}. Otherwise
     * it returns the cause, and the RAB stays as it was.
     */
    public int admit(int rab, RabSpec spec) {
        boolean wasAdmitted = rabs.is(rab, Flag.ADMITTED);
        vacate(rab);
        int cause = shortageCause(spec.rates, spec.traits);
        if (!wasAdmitted && !spec.has(RabTraits.MAY_PRE_EMPT) && isAnyWaiting(RabTraits.level(spec.traits))) {
            // What comes free is theirs first, or small newcomers would starve them.
            return cause == Causes.NONE ? CauseMisc.NO_RESOURCE_AVAILABLE : cause;
        }
        if (cause == Causes.NONE || negotiate(spec) || preEmpt(spec)) {
            rabs.configure(rab, spec.rates, spec.traits);
            noteNegotiatedRates(rab, spec);
            occupy(rab);
            return Causes.NONE;
        }
        if (wasAdmitted) {
            occupy(rab);
        }
        return cause;
    }

    /** Returns whether a RAB waits at this level or a higher one. */
    private boolean isAnyWaiting(int lowest) {
        boolean any = false;
        for (int level = 0; level <= lowest && waitingCount > 0; level++) {
            any |= firstWaiting[level] != NONE;
        }
        return any;
    }

    /** Leaves in {@link #shortfall} what the request lacks of each resource, if that is above zero. */
    private int shortageCause(int[] rates, int traits) {
        for (int kind = 0; kind < KINDS; kind++) {
            shortfall[kind] = used[kind] + demand(rates, traits, kind) - limits[kind];
        }
        if (shortfall[DOWNLINK] > 0 || shortfall[UPLINK] > 0) {
            return bitRateCause(
                    RabTraits.has(traits, RabTraits.REAL_TIME), shortfall[DOWNLINK] > 0, shortfall[UPLINK] > 0);
        }
        return shortfall[RAB_COUNT] > 0 ? CauseMisc.NO_RESOURCE_AVAILABLE : Causes.NONE;
    }

    private static int bitRateCause(boolean guaranteed, boolean down, boolean up) {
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
        return kind == RAB_COUNT ? 1 : rates[(RabTraits.has(traits, RabTraits.REAL_TIME) ? GUARANTEED : MAX) + kind];
    }

    private boolean negotiate(RabSpec spec) {
        boolean realTime = spec.has(RabTraits.REAL_TIME);
        return shortfall[RAB_COUNT] <= 0
                && (realTime ? spec.altGuaranteed : spec.altMax)
                        .lower(
                                spec.rates,
                                realTime ? GUARANTEED : MAX,
                                limits[DOWNLINK] - used[DOWNLINK],
                                limits[UPLINK] - used[UPLINK],
                                spec.has(RabTraits.ASYMMETRIC));
    }

    /** Pre-empts the RABs of the lowest priority first, and none at all unless that will be enough. */
    private boolean preEmpt(RabSpec spec) {
        if (!spec.has(RabTraits.MAY_PRE_EMPT)) {
            return false;
        }
        int own = RabTraits.level(spec.traits);
        for (int kind = 0; kind < KINDS; kind++) {
            long available = 0;
            for (int level = own + 1; level <= RabTraits.LOWEST; level++) {
                available += preEmptable[level][kind];
            }
            if (available < shortfall[kind]) {
                return false;
            }
        }
        for (int level = RabTraits.LOWEST; shortageCause(spec.rates, spec.traits) != Causes.NONE; ) {
            int victim = firstVictim[level];
            if (victim == NONE) {
                level--;
            } else {
                vacate(victim);
                requests.requestRelease(victim, CauseRadioNetwork.RAB_PRE_EMPTED);
            }
        }
        return true;
    }

    private void occupy(int rab) {
        rabs.raise(rab, Flag.ADMITTED);
        int level = account(rab, 1);
        if (level > 0) {
            firstVictim[level] = victims.append(firstVictim[level], rab);
        }
    }

    private void vacate(int rab) {
        if (rabs.is(rab, Flag.ADMITTED)) {
            rabs.lower(rab, Flag.ADMITTED);
            int level = account(rab, -1);
            if (level > 0) {
                firstVictim[level] = victims.remove(firstVictim[level], rab);
            }
        }
    }

    /** Returns the level at which the RAB can be pre-empted, or 0. */
    private int account(int rab, int sign) {
        int traits = rabs.traits(rab);
        int level = !RabTraits.has(traits, RabTraits.PRE_EMPTABLE) ? 0 : RabTraits.level(traits);
        rabs.rates().load(rab, scratch);
        for (int kind = 0; kind < KINDS; kind++) {
            used[kind] += sign * demand(scratch, traits, kind);
            preEmptable[level][kind] += sign * demand(scratch, traits, kind);
        }
        return level;
    }

    /** The RAB's queued rates and traits must have been set. */
    void enqueue(int rab) {
        int level = RabTraits.level(rabs.queuedTraits(rab));
        firstWaiting[level] = waiting.append(firstWaiting[level], rab);
        waitingCount++;
    }

    void dequeue(int rab) {
        if (waiting.contains(rab)) {
            int level = RabTraits.level(rabs.queuedTraits(rab));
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
        boolean wasAdmitted = rabs.is(rab, Flag.ADMITTED);
        if (wasAdmitted) {
            account(rab, -1);
        }
        rabs.queuedRates().load(rab, scratch);
        boolean fits = shortageCause(scratch, rabs.queuedTraits(rab)) == Causes.NONE;
        if (wasAdmitted) {
            account(rab, 1);
        }
        if (!fits) {
            return NONE;
        }
        dequeue(rab);
        vacate(rab);
        rabs.queuedRates().load(rab, scratch);
        rabs.configure(rab, scratch, rabs.queuedTraits(rab));
        occupy(rab);
        return rab;
    }

    /** Frees a RAB's resources, its place in the queue and its row. */
    public void release(int rab) {
        vacate(rab);
        dequeue(rab);
        rabs.remove(rab);
    }

    /** Notes which of the rates differ from those that the core asked for. */
    void noteNegotiatedRates(int rab, RabSpec spec) {
        noteIfLowered(rab, spec, MAX, Flag.MAX_RATE_NEGOTIATED);
        noteIfLowered(rab, spec, GUARANTEED, Flag.GUARANTEED_RATE_NEGOTIATED);
    }

    private void noteIfLowered(int rab, RabSpec spec, int at, Flag flag) {
        if (spec.requestedRates[at] != spec.rates[at] || spec.requestedRates[at + 1] != spec.rates[at + 1]) {
            rabs.raise(rab, flag);
        } else {
            rabs.lower(rab, flag);
        }
    }

    /** Returns how many RABs have their resources. */
    public int admittedCount() {
        return (int) used[RAB_COUNT];
    }

    public long held() {
        return used[DOWNLINK] + used[UPLINK] + used[RAB_COUNT] + waitingCount;
    }
}
