package io.iuload.rnc.fault;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Outbox;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.rab.RabOutcome;
import io.iuload.rnc.rab.RabOutcomes;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;

/** Falsifies the outcomes of a RAB Assignment before the correct sender encodes them. */
final class FaultyRabResponses implements RabOutcomes.Sender {
    private static final int HIGHEST_BIT_OF_RAB_ID = 0x80;

    private final RabOutcomes.Sender correct;
    private final Rabs rabs;
    private final Outbox outbox;
    private final RabOutcomes single;
    private final int[] rates = new int[BitRates.COUNT];
    private final boolean hidesSupersession;
    private final boolean splitsExpiry;
    private final boolean hidesInvalidId;
    private final boolean omitsTransport;
    private final boolean omitsLast;
    private final boolean repeatsFirst;
    private final boolean addsUnrequested;
    private final boolean sendsEmpty;
    private final boolean raisesRates;

    FaultyRabResponses(BrokenRules rules, RabOutcomes.Sender correct, Rabs rabs, Outbox outbox) {
        this.correct = correct;
        this.rabs = rabs;
        this.outbox = outbox;
        single = new RabOutcomes(rabs, this::falsifyAndSend);
        hidesSupersession = rules.breaks("superseded-request-not-failed");
        splitsExpiry = rules.breaks("queue-expiry-not-in-one-response");
        hidesInvalidId = rules.breaks("invalid-rab-id-not-reported");
        omitsTransport = rules.breaks("ps-rab-without-transport");
        omitsLast = rules.breaks("rab-not-reported");
        repeatsFirst = rules.breaks("rab-reported-twice");
        addsUnrequested = rules.breaks("rab-not-requested");
        sendsEmpty = rules.breaks("empty-rab-assignment-response");
        raisesRates = rules.breaks("assigned-rate-not-allowed");
    }

    @Override
    public void send(int connection, RabOutcomes outcomes) {
        if (splitsExpiry && allFailFor(outcomes, CauseRadioNetwork.TQUEING_EXPIRY)) {
            for (int i = 0; i < outcomes.size(); i++) {
                single.addFailed(outcomes.get(i).id(), outcomes.get(i).cause());
                single.send(connection);
            }
        } else if (!hidesSupersession || !allFailFor(outcomes, CauseRadioNetwork.REQUEST_SUPERSEDED)) {
            falsifyAndSend(connection, outcomes);
        }
    }

    private static boolean allFailFor(RabOutcomes outcomes, int cause) {
        for (int i = 0; i < outcomes.size(); i++) {
            if (outcomes.get(i).cause() != cause) {
                return false;
            }
        }
        return true;
    }

    private void falsifyAndSend(int connection, RabOutcomes outcomes) {
        for (int i = 0; i < outcomes.size(); i++) {
            RabOutcome outcome = outcomes.get(i);
            if (hidesInvalidId && outcome.kind() == RabOutcome.Kind.RELEASE_FAILED) {
                outcome.setCause(CauseMisc.UNSPECIFIED_FAILURE);
            }
            if (omitsTransport) {
                outcome.omitTransport();
            }
        }
        if (omitsLast && outcomes.size() > 1) {
            outcomes.removeLast();
        }
        if (repeatsFirst) {
            addFailure(outcomes, outcomes.get(0).id());
        }
        if (addsUnrequested) {
            addFailure(outcomes, outcomes.get(0).id() ^ HIGHEST_BIT_OF_RAB_ID);
        }
        if (sendsEmpty) {
            outbox.begin().rabAssignmentResponse().protocolIes();
            outbox.send(connection);
        }
        if (raisesRates) {
            // The rates are put back, because they are what the RABs have taken of the RNC's resources.
            addToMaxRates(outcomes, 1);
            correct.send(connection, outcomes);
            addToMaxRates(outcomes, -1);
        } else {
            correct.send(connection, outcomes);
        }
    }

    private static void addFailure(RabOutcomes outcomes, int id) {
        if (outcomes.size() < RabOutcomes.CAPACITY) {
            outcomes.addFailed(id, CauseMisc.UNSPECIFIED_FAILURE);
        }
    }

    private void addToMaxRates(RabOutcomes outcomes, int bitsPerSecond) {
        for (int i = 0; i < outcomes.size(); i++) {
            int rab = outcomes.get(i).rab();
            if (rab != NONE) {
                rabs.rates().load(rab, rates);
                rates[BitRates.MAX] += bitsPerSecond;
                rates[BitRates.MAX + 1] += bitsPerSecond;
                rabs.rates().store(rab, rates);
                rabs.raise(rab, Flag.MAX_RATE_NEGOTIATED);
            }
        }
    }
}
