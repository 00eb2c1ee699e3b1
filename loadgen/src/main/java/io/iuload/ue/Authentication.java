package io.iuload.ue;

import io.iuload.iu.Causes;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import io.iuload.nas.Aka;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.ranap.StringView;
import io.iuload.table.LongColumn;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The USIM, and what the network may ask of a UE at any time: its identity, and the answer to a challenge (TS 24.008,
 * 4.3.2, 4.3.3, 4.7.7 and 4.7.8).
 */
final class Authentication {
    private final UeSimulator ues;
    private final Legs legs;
    private final Aka aka = new Aka();
    /**
     * The highest sequence number accepted. The MSC and the SGSN use up their vectors at their own pace, so each domain
     * has its own (TS 33.102, C.3.4).
     */
    private final LongColumn accepted;

    private final int authentication;
    private final int identification;
    private final int resynchronisations;
    private final Catalog.Rule sameKeys;

    Authentication(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        accepted = legs.table.longColumn();
        authentication = ues.catalog.procedure("authentication");
        identification = ues.catalog.procedure("identification");
        resynchronisations = ues.catalog.event("resynchronisations");
        sameKeys = ues.catalog.rule("keys-not-those-agreed", "TS 33.102, 6.4.5");
        ues.inbox.on(this::onIdentityRequest, NasType.IDENTITY_REQUEST, NasType.GMM_IDENTITY_REQUEST);
        ues.inbox.on(this::onChallenge, NasType.AUTHENTICATION_REQUEST, NasType.AUTHENTICATION_AND_CIPHERING_REQUEST);
        ues.inbox.on(
                (leg, message) -> ues.mobility.onRejected(leg, Causes.AUTHENTICATION_REJECTED),
                NasType.AUTHENTICATION_REJECT,
                NasType.AUTHENTICATION_AND_CIPHERING_REJECT);
    }

    private void onIdentityRequest(int leg, NasReader request) {
        ues.connections.send(
                leg,
                ues.uplink.identityResponse(
                        Contexts.domain(leg),
                        request.identityWanted(),
                        legs.imsi(leg),
                        legs.tmsi(leg),
                        legs.serial(leg)));
        count(identification, Causes.NONE);
    }

    private void onChallenge(int leg, NasReader request) {
        if (!request.hasRand()) {
            ues.connections.send(leg, ues.uplink.authenticationResponse(request, null, legs.serial(leg)));
            return;
        }
        if (!request.challenge(aka)) {
            refuse(leg, NasCauses.GSM_AUTHENTICATION_UNACCEPTABLE);
            return;
        }
        int subscriber = Contexts.subscriber(leg);
        long sqn = aka.verify(ues.directory.key(subscriber));
        // The network repeats a challenge whose answer is late.
        boolean repeated = sqn == accepted.get(leg) && legs.flags.has(leg, Legs.CHALLENGED);
        if (sqn == Aka.FORGED) {
            refuse(leg, NasCauses.MAC_FAILURE);
        } else if (sqn > highest(leg) || repeated) {
            accept(leg, request, sqn);
        } else {
            aka.resynchronise(Math.max(
                    highest(leg),
                    highest(Contexts.row(subscriber, Contexts.domain(leg).other()))));
            ues.connections.send(
                    leg, ues.uplink.authenticationFailure(Contexts.domain(leg), NasCauses.SYNCH_FAILURE, aka));
            ues.stats().note(resynchronisations);
        }
    }

    private long highest(int leg) {
        return Math.max(accepted.get(leg), ues.directory.sqn(Contexts.subscriber(leg)));
    }

    private void accept(int leg, NasReader request, long sqn) {
        accepted.set(leg, sqn);
        legs.flags.raise(leg, Legs.CHALLENGED);
        legs.contexts.setKeys(leg, request.keySequence(), aka.derive());
        ues.connections.send(leg, ues.uplink.authenticationResponse(request, aka, legs.serial(leg)));
        count(authentication, Causes.NONE);
    }

    private void refuse(int leg, int cause) {
        ues.connections.send(leg, ues.uplink.authenticationFailure(Contexts.domain(leg), cause, aka));
        count(authentication, cause);
        ues.flows.waits.fail(leg, cause);
    }

    /** With other keys than the UE's, no message would pass the radio interface. */
    boolean checkKeys(int leg, StringView integrityKey, @Nullable StringView cipherKey) {
        boolean same = legs.keySequence(leg) != NasReader.NO_KEY
                && isSame(integrityKey, legs.contexts.integrityKey(leg))
                && (cipherKey == null || isSame(cipherKey, legs.contexts.cipherKey(leg)));
        if (!same) {
            ues.inbox.blame(leg, sameKeys);
            ues.connections.refuse(leg, Causes.WRONG_KEYS);
        }
        return same;
    }

    private static boolean isSame(StringView given, DirectBuffer own) {
        return given.buffer().getLong(given.offset()) == own.getLong(0)
                && given.buffer().getLong(given.offset() + Long.BYTES) == own.getLong(Long.BYTES);
    }

    private void count(int procedure, int cause) {
        ProcedureStats stats = ues.stats().procedure(procedure);
        stats.attempt();
        stats.end(cause == Causes.NONE ? Outcome.SUCCEEDED : Outcome.FAILED, cause);
    }
}
