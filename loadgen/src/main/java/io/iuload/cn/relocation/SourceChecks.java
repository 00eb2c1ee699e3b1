package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.StringView;
import io.iuload.table.Bits;
import io.iuload.table.Column;

/** The rules that bind a source RNC: where it may send a UE, and how it keeps two domains in step (8.6.5). */
public final class SourceChecks {

    private final Connections connections;
    private final Rabs rabs;
    private final boolean release4;

    /** Of a connection: whether its Relocation Required waits for the one in the other domain, and a digest of it. */
    private final Bits isFirstOfTwo;

    private final Column digestOf;

    /** On a connection whose twin was refused: the cause. The source must now cancel. */
    private final Bits twinRefused;

    private final Bits inPair;

    private final Rule gsmOnlyOnCs;
    private final Rule gsmAllowed;
    private final Rule retryCause;
    private final Rule allConnections;
    private final Rule equalContents;
    private final Rule otherCancelled;

    public SourceChecks(Definitions definitions, Connections connections, Rabs rabs) {
        this.connections = connections;
        this.rabs = rabs;
        isFirstOfTwo = connections.table().bits(1);
        digestOf = connections.table().column();
        twinRefused = connections.table().bits(Causes.NAMES.size() - 1);
        inPair = connections.table().bits(1);

        gsmOnlyOnCs = definitions.rule("gsm-handover-on-ps", "8.6.5");
        gsmAllowed = definitions.rule("gsm-handover-forbidden", "8.2.2");
        retryCause = definitions.rule("directed-retry-wrong-cause", "8.2.4");
        allConnections = definitions.rule("relocation-on-one-domain-only", "8.6.5");
        equalContents = definitions.rule("relocation-differs-between-domains", "8.6.5");
        otherCancelled = definitions.rule("other-domain-not-cancelled", "8.6.5");
        release4 = definitions.isRelease4();
    }

    /** No instances means a handover to another system. Only in a relocation that a step began can no connection be crossing it. */
    void onRequired(int source, RelocationRequiredIesDecoder ies, int cause, int instances, boolean byStep) {
        // A RAB that was set up since shows that the RNC has given up the retry.
        retryCause.check(!rabs.awaitsDirectedRetry(source)
                || rabs.countEstablished(source) > 0
                || cause == CauseRadioNetwork.DIRECTED_RETRY);
        rabs.setAwaitsDirectedRetry(source, false);
        int other = connections.otherDomain(source);
        inPair.set(source, instances == 2 && other != NONE ? 1 : 0);
        if (instances == 0) {
            if (ies.targetId().hasCgi()) {
                gsmOnlyOnCs.check(connections.domain(source) == Domain.CS || !release4);
                gsmAllowed.check(mayGoToGsm(source));
            }
        } else if (inPair.get(source) == 0) {
            allConnections.check(!byStep || other == NONE);
        } else if (isFirstOfTwo.get(other) == 0) {
            isFirstOfTwo.set(source, 1);
            digestOf.set(source, digest(ies));
        } else {
            equalContents.check(digestOf.get(other) == digest(ies));
            isFirstOfTwo.set(other, 0);
        }
    }

    private boolean mayGoToGsm(int source) {
        boolean allowed = true;
        for (int rab = rabs.first(source); rab != NONE; rab = rabs.next(rab)) {
            allowed &= !rabs.isEstablished(rab)
                    || rabs.serviceHandover(rab) != ServiceHandover.HANDOVER_TO_GSM_SHALL_NOT_BE_PERFORMED;
        }
        return allowed;
    }

    private static int digest(RelocationRequiredIesDecoder ies) {
        int digest = 0;
        while (ies.next()) {
            int id = ies.id();
            if (id == IeId.RELOCATION_TYPE
                    || id == IeId.CAUSE
                    || id == IeId.SOURCE_ID
                    || id == IeId.SOURCE_TO_TARGET_TRANSPARENT_CONTAINER) {
                StringView octets = ies.contents();
                for (int i = 0; i < octets.length(); i++) {
                    digest = 31 * digest + octets.octet(i);
                }
            }
        }
        return digest;
    }

    /** The other connection, if its half of this relocation has yet to come. */
    int awaitedOtherDomain(int source) {
        return isFirstOfTwo.get(source) == 0 ? NONE : connections.otherDomain(source);
    }

    void onRefused(int source, int cause) {
        if (inPair.get(source) != 0
                && twinRefused.get(source) == Causes.NONE
                && connections.otherDomain(source) != NONE) {
            twinRefused.set(connections.otherDomain(source), cause);
        }
        twinRefused.set(source, Causes.NONE);
    }

    int refusalOfOtherDomain(int source) {
        return twinRefused.get(source);
    }

    /** The relocation on this connection has ended otherwise than by our refusal. */
    void onOutcome(int source, boolean cancelled) {
        // V16.0.0 lets the domain of an emergency RAB go ahead without the other.
        otherCancelled.check(cancelled
                || twinRefused.get(source) == Causes.NONE
                || (!release4 && rabs.hasEmergencyPriority(source)));
        twinRefused.set(source, Causes.NONE);
    }
}
