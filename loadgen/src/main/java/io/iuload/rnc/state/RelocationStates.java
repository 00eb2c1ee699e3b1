package io.iuload.rnc.state;

import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.ranap.RelocationType;
import io.iuload.table.Bits;
import io.iuload.table.Table;

/** How far each UE has come in a relocation: away from this RNC, which is then the source, or towards it. */
public final class RelocationStates {
    /** What a UE that is on its way here can be waiting for. */
    public enum Awaited {
        SECOND_REQUEST,
        /** Another simulated RNC has the UE, and has yet to send it. */
        COMMIT,
        SRNS_CONTEXT;

        private int bit() {
            return 1 << ordinal();
        }
    }

    private static final int BOTH_DOMAINS = (1 << Domain.COUNT) - 1;

    private final UeContexts ues;

    // The source keeps these for a UE.
    private final Bits requiredDomains;
    private final Bits commandedDomains;
    private final Bits cueFlags;

    // The target keeps these for a UE, and the last for a connection.
    private final Bits arriving;
    private final Bits awaited;
    private final Bits hasSrnsContext;
    private final Bits incoming;

    public RelocationStates(UeContexts ues) {
        this.ues = ues;
        Table table = ues.table();
        requiredDomains = table.bits(BOTH_DOMAINS);
        commandedDomains = table.bits(BOTH_DOMAINS);
        cueFlags = table.bits(0xFFFF);
        arriving = table.bits(1);
        awaited = table.bits((1 << Awaited.values().length) - 1);
        hasSrnsContext = table.bits(1);
        incoming = ues.connections().bits(1);
    }
    /** Begins an outgoing relocation of the kind that the flags of a {@link Cue} describe. */
    public void beginOutgoing(int ue, int flags) {
        cueFlags.set(ue, flags);
        commandedDomains.set(ue, 0);
    }

    public boolean goesToGsm(int ue) {
        return cueFlags.has(ue, Cue.GSM);
    }

    public boolean goesToForeignRnc(int ue) {
        return cueFlags.has(ue, Cue.FOREIGN);
    }

    public boolean isToBeCancelled(int ue) {
        return cueFlags.has(ue, Cue.CANCEL);
    }

    public RelocationType type(int ue) {
        return cueFlags.has(ue, Cue.UE_NOT_INVOLVED) ? RelocationType.UE_NOT_INVOLVED : RelocationType.UE_INVOLVED;
    }
    /** Notes that Relocation Required is sent on the connection. */
    public void markOutgoing(int connection) {
        requiredDomains.raise(ues.of(connection), domainBit(connection));
    }

    public boolean isOutgoing(int connection) {
        return requiredDomains.has(ues.of(connection), domainBit(connection));
    }

    public boolean isOutgoingIn(int ue, Domain domain) {
        return requiredDomains.has(ue, 1 << domain.ordinal());
    }

    public boolean isLeaving(int ue) {
        return requiredDomains.get(ue) != 0;
    }
    /** Notes that Relocation Command has come on the connection. */
    public void markCommanded(int connection) {
        commandedDomains.raise(ues.of(connection), domainBit(connection));
    }

    public boolean isCommanded(int connection) {
        return commandedDomains.has(ues.of(connection), domainBit(connection));
    }

    public boolean haveAllDomainsCommanded(int ue) {
        return commandedDomains.get(ue) == requiredDomains.get(ue);
    }
    /** Takes one connection out of its UE's outgoing relocation. */
    public void clearOutgoing(int connection) {
        lower(requiredDomains, ues.of(connection), domainBit(connection));
        lower(commandedDomains, ues.of(connection), domainBit(connection));
    }

    public void endOutgoing(int ue) {
        requiredDomains.set(ue, 0);
    }
    /** Notes that the connection has been given its resources, and waits for its UE. */
    public void markIncoming(int connection) {
        incoming.set(connection, 1);
        arriving.set(ues.of(connection), 1);
    }

    public void clearIncoming(int connection) {
        incoming.set(connection, 0);
    }
    /** The connection may be {@link Table#NONE}. */
    public boolean isIncoming(int connection) {
        return incoming.get(connection) != 0;
    }

    public boolean isArriving(int ue) {
        return arriving.get(ue) != 0;
    }

    public void startAwaiting(int ue, Awaited event) {
        awaited.raise(ue, event.bit());
    }

    public void stopAwaiting(int ue, Awaited event) {
        lower(awaited, ue, event.bit());
    }
    /** The UE may be {@link Table#NONE}. */
    public boolean awaits(int ue, Awaited event) {
        return awaited.has(ue, event.bit());
    }

    public boolean awaitsAnything(int ue) {
        return awaited.get(ue) != 0;
    }

    public void markSrnsContextReceived(int ue) {
        hasSrnsContext.set(ue, 1);
        stopAwaiting(ue, Awaited.SRNS_CONTEXT);
    }

    public boolean hasSrnsContext(int ue) {
        return hasSrnsContext.get(ue) != 0;
    }

    public void endArrival(int ue) {
        arriving.set(ue, 0);
        awaited.set(ue, 0);
        hasSrnsContext.set(ue, 0);
    }

    private int domainBit(int connection) {
        return 1 << ues.domain(connection).ordinal();
    }

    private static void lower(Bits flags, int row, int mask) {
        flags.set(row, flags.get(row) & ~mask);
    }
}
