package io.iuload.ue;

import io.iuload.iu.Causes;
import io.iuload.metrics.Meter;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Aka;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.ranap.StringView;
import io.iuload.table.LongColumn;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The USIM, and what the network may ask of a UE at any time: its identity, the answer to a challenge, and the start of
 * security (TS 24.008, 4.3.2, 4.3.3, 4.7.7 and 4.7.8).
 */
final class Authentication implements NasInbox.Receiver {
    private final Uplink uplink = new Uplink();
    private final Aka aka = new Aka();
    private final UeDomainContexts contexts;
    private final Directory directory;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;
    private final RuleBreaches breaches;
    private final Meter meter;
    private final int resynchronisationEvent;

    /**
     * This is the highest sequence number accepted. The MSC and the SGSN use up their vectors at their own pace, so
     * each domain has its own (TS 33.102, C.3.4).
     */
    private final LongColumn acceptedSqn;

    Authentication(
            UeDomainContexts contexts,
            Directory directory,
            Connections connections,
            Requests requests,
            UeProcedures procedures,
            RuleBreaches breaches,
            Meter meter) {
        this.contexts = contexts;
        this.directory = directory;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
        this.breaches = breaches;
        this.meter = meter;
        acceptedSqn = contexts.table().longColumn();
        resynchronisationEvent = meter.catalog().event("resynchronisations");
    }

    @Override
    public void registerWith(NasInbox inbox) {
        inbox.on(this::onIdentityRequest, NasType.IDENTITY_REQUEST, NasType.GMM_IDENTITY_REQUEST);
        inbox.on(this::onChallenge, NasType.AUTHENTICATION_REQUEST, NasType.AUTHENTICATION_AND_CIPHERING_REQUEST);
    }

    private void onIdentityRequest(int context, NasReader request) {
        connections.send(
                context,
                uplink.identityResponse(
                        Contexts.domain(context),
                        request.identityWanted(),
                        contexts.imsi(context),
                        contexts.tmsi(context),
                        contexts.serial(context)));
        procedures.identification.count();
    }

    private void onChallenge(int context, NasReader request) {
        if (!request.hasRand()) {
            connections.send(context, uplink.authenticationResponse(request, null, contexts.serial(context)));
            return;
        }
        if (!request.challenge(aka)) {
            refuse(context, NasCauses.GSM_AUTHENTICATION_UNACCEPTABLE);
            return;
        }
        long sqn = aka.verify(directory.key(Contexts.subscriber(context)));
        // The network repeats a challenge whose answer is late.
        boolean repeated = sqn == acceptedSqn.get(context) && contexts.wasChallenged(context);
        if (sqn == Aka.FORGED) {
            refuse(context, NasCauses.MAC_FAILURE);
        } else if (sqn > highestSqn(context) || repeated) {
            accept(context, request, sqn);
        } else {
            resynchronise(context);
        }
    }

    private long highestSqn(int context) {
        return Math.max(acceptedSqn.get(context), directory.sqn(Contexts.subscriber(context)));
    }

    private void accept(int context, NasReader request, long sqn) {
        acceptedSqn.set(context, sqn);
        contexts.markChallenged(context);
        contexts.security().setKeys(context, request.keySequence(), aka.derive());
        connections.send(context, uplink.authenticationResponse(request, aka, contexts.serial(context)));
        procedures.authentication.count();
    }

    private void resynchronise(int context) {
        Domain domain = Contexts.domain(context);
        int otherContext = Contexts.row(Contexts.subscriber(context), domain.other());
        aka.resynchronise(Math.max(highestSqn(context), highestSqn(otherContext)));
        connections.send(context, uplink.authenticationFailure(domain, NasCauses.SYNCH_FAILURE, aka));
        meter.current().countEvent(resynchronisationEvent);
    }

    private void refuse(int context, int cause) {
        connections.send(context, uplink.authenticationFailure(Contexts.domain(context), cause, aka));
        procedures.authentication.count(Outcome.FAILED, cause);
        requests.refuse(context, cause, procedures.releaseRequest);
    }

    /** With other keys than the UE's, no message would pass the radio interface. */
    boolean checkKeys(int context, StringView integrityKey, @Nullable StringView cipherKey) {
        Contexts own = contexts.security();
        boolean same = own.keySequence(context) != NasReader.NO_KEY
                && isSame(integrityKey, own.integrityKey(context))
                && (cipherKey == null || isSame(cipherKey, own.cipherKey(context)));
        if (!same) {
            breaches.count(context, breaches.keysNotThoseAgreed);
            connections.onRefused(context, Causes.WRONG_KEYS);
        }
        return same;
    }

    private static boolean isSame(StringView given, DirectBuffer own) {
        return given.buffer().getLong(given.offset()) == own.getLong(0)
                && given.buffer().getLong(given.offset() + Long.BYTES) == own.getLong(Long.BYTES);
    }

    /** The start of security also stands for the accept of a request for service (4.5.1.1 and 4.7.13.3). */
    void onSecured(int context) {
        requests.succeed(context, procedures.cmService);
        requests.succeed(context, procedures.serviceRequest);
        requests.succeed(context, procedures.pagingResponse);
    }
}
