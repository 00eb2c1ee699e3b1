package io.iuload.ue;

import io.iuload.nas.Area;
import io.iuload.nas.Contexts;
import io.iuload.nas.Identity;
import io.iuload.rnc.Uu;
import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.stream.Stream;

/** Each subscriber in each domain: what its USIM and terminal remember there, and its connection if it has one. */
final class Legs {
    /** The network has accepted its location update or attach. */
    static final int REGISTERED = 1;

    /** Of the connection: the UE has no more to do on it, so that the network is to release it. */
    static final int FINISHED = 2;

    /** Of the connection: the UE has answered a challenge on it. */
    static final int CHALLENGED = 4;

    /** Of the connection: the RNC has set up a RAB on it. */
    static final int HAS_CHANNEL = 8;

    static final int OF_CONNECTION = FINISHED | CHALLENGED | HAS_CHANNEL;

    final Contexts contexts = new Contexts();
    final Table table = contexts.table;
    final Column flags = table.column();
    final Column connection = table.column();

    /** The flow whose connection it is. */
    final Column flow = table.column();

    private final UeSimulator ues;
    private final Area[] areas;
    private final Area[] deletedAreas;

    Legs(UeSimulator ues) {
        this.ues = ues;
        areas = Area.of(ues.profile.network());
        deletedAreas = Stream.of(areas).map(Area::deleted).toArray(Area[]::new);
    }

    /** Subscribers take turns at the RNCs. */
    private int rnc(int leg) {
        return serial(leg) % areas.length;
    }

    Uu cell(int leg) {
        return ues.cells.get(rnc(leg));
    }

    int serial(int leg) {
        return ues.directory.serial(Contexts.subscriber(leg));
    }

    /** Where it last registered. */
    Area lastArea(int leg) {
        return tmsi(leg) != Identity.NO_TMSI || isRegistered(leg) ? areas[rnc(leg)] : deletedAreas[rnc(leg)];
    }

    long imsi(int leg) {
        return ues.directory.imsi(Contexts.subscriber(leg));
    }

    long tmsi(int leg) {
        return contexts.tmsi(leg);
    }

    int keySequence(int leg) {
        return contexts.keySequence(leg);
    }

    boolean isRegistered(int leg) {
        return flags.has(leg, REGISTERED);
    }

    boolean isConnected(int leg) {
        return connection.get(leg) != Table.NONE;
    }
}
