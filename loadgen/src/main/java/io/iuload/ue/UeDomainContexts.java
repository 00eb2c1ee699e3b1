package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Area;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.nas.Identity;
import io.iuload.profile.Network;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.stream.Stream;

/**
 * What each subscriber's USIM and terminal remember in each domain, and its connection there if it has one. Throughout
 * this package, a "context" is a row of this table, and a "subscriber" is a number in the worker's {@link Directory}.
 */
final class UeDomainContexts {
    private final Contexts security = new Contexts();
    private final Table table = security.table;
    private final Bits registered = table.bits(1);
    private final Column activeNsapis = table.column();

    private final Column connection = table.column();
    private final Column owner = table.column();
    private final Bits finished = table.bits(1);
    private final Bits challenged = table.bits(1);
    private final Bits hasChannel = table.bits(1);
    private final Bits failedAsForeseen = table.bits(1);
    private final Bits callState = table.bits(CallState.values().length - 1);

    private final Directory directory;
    private final Area[] areas;
    private final Area[] deletedAreas;

    UeDomainContexts(Network network, Directory directory) {
        this.directory = directory;
        areas = Area.of(network);
        deletedAreas = Stream.of(areas).map(Area::deleted).toArray(Area[]::new);
    }

    /** A class that has more to remember adds its own columns, before {@link #allocate}. */
    Table table() {
        return table;
    }

    void allocate() {
        security.seal(directory.count());
    }

    /** Returns the temporary identities and the keys, which have the same rows. */
    Contexts security() {
        return security;
    }

    /** Returns the position of the UE's RNC in the profile. Subscribers take turns at the RNCs. */
    int rnc(int context) {
        return serial(context) % areas.length;
    }

    /** Returns the subscriber's place among those of all workers. */
    int serial(int context) {
        return directory.serial(Contexts.subscriber(context));
    }

    /** Returns the area in which the UE last registered, or a deleted one if it never has. */
    Area lastArea(int context) {
        boolean known = tmsi(context) != Identity.NO_TMSI || isRegistered(context);
        return known ? areas[rnc(context)] : deletedAreas[rnc(context)];
    }

    long imsi(int context) {
        return directory.imsi(Contexts.subscriber(context));
    }

    long msisdn(int context) {
        return directory.msisdn(Contexts.subscriber(context));
    }

    long tmsi(int context) {
        return security.tmsi(context);
    }

    int keySequence(int context) {
        return security.keySequence(context);
    }

    /** Whether the network has accepted the UE's location update or attach. */
    boolean isRegistered(int context) {
        return registered.get(context) != 0;
    }

    void register(int context) {
        registered.set(context, 1);
    }

    /** The UE's PDP contexts end with its registration. */
    void deregister(int context) {
        registered.set(context, 0);
        activeNsapis.set(context, 0);
    }

    /** Returns a set with a bit for the NSAPI of each active PDP context. */
    int activeNsapis(int context) {
        return activeNsapis.get(context);
    }

    void activateNsapi(int context, int nsapi) {
        activeNsapis.raise(context, 1 << nsapi);
    }

    void deactivateNsapi(int context, int nsapi) {
        activeNsapis.lower(context, 1 << nsapi);
    }

    /** Returns the RNC's number for the UE's connection, or {@link Table#NONE}. */
    int connection(int context) {
        return connection.get(context);
    }

    void setConnection(int context, int number) {
        connection.set(context, number);
    }

    boolean isConnected(int context) {
        return connection.get(context) != NONE;
    }

    /** Returns the flow that opened the connection, or {@link Table#NONE}. */
    int owner(int context) {
        return owner.get(context);
    }

    void setOwner(int context, int flow) {
        owner.set(context, flow);
    }

    boolean isOwnedBy(int flow, int context) {
        return owner.get(context) == flow;
    }

    /** Whether the UE has no more to do on the connection, so that the network is to release it. */
    boolean isFinished(int context) {
        return finished.get(context) != 0;
    }

    /** This does nothing if the UE has no connection. */
    void markFinished(int context) {
        finished.set(context, isConnected(context) ? 1 : 0);
    }

    void clearFinished(int context) {
        finished.set(context, 0);
    }

    /** Whether the UE has answered a challenge on the connection. */
    boolean wasChallenged(int context) {
        return challenged.get(context) != 0;
    }

    void markChallenged(int context) {
        challenged.set(context, 1);
    }

    /** Whether the RNC has set up a RAB on the connection. */
    boolean hasChannel(int context) {
        return hasChannel.get(context) != 0;
    }

    void markChannel(int context) {
        hasChannel.set(context, 1);
    }

    /** Whether one end has refused the other on the connection, with a cause that the profile foresaw. */
    boolean hasFailedAsForeseen(int context) {
        return failedAsForeseen.get(context) != 0;
    }

    void setFailedAsForeseen(int context, boolean failed) {
        failedAsForeseen.set(context, failed ? 1 : 0);
    }

    CallState callState(int context) {
        return CallState.of(callState.get(context));
    }

    void setCallState(int context, CallState state) {
        callState.set(context, state.ordinal());
    }

    boolean isInCall(int context) {
        return callState(context) != CallState.IDLE;
    }

    /** Forgets the connection, and all that ends with it. */
    void clearConnection(int context) {
        connection.set(context, NONE);
        owner.set(context, NONE);
        finished.set(context, 0);
        challenged.set(context, 0);
        hasChannel.set(context, 0);
        failedAsForeseen.set(context, 0);
        setCallState(context, CallState.IDLE);
    }
}
