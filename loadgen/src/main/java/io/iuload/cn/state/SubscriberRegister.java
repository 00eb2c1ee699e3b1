package io.iuload.cn.state;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.Flows;
import io.iuload.iu.Causes;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.transport.WorkerPartition;

/**
 * The VLR, and its counterpart in the SGSN: who is registered where, under which temporary identity, and in which flow. An
 * entry is one subscriber in one domain. Each worker knows every subscriber, and hears of those that are steered to it.
 */
public final class SubscriberRegister {
    private final Flows flows;
    private final Ues ues;
    private final Connections connections;

    private final Directory directory;
    private final Contexts contexts = new Contexts();

    private final Column registered = contexts.table.column();
    private final Column rncOf = contexts.table.column();
    private final Column user = contexts.table.column();
    /** Those that are registered and in no flow, the one that has been idle longest first. */
    private final Chain idle = new Chain(contexts.table);

    private final int[] firstIdle = new int[Domain.COUNT];
    /** Of a UE: its subscriber's entry in the CS domain, or none. */
    private final Column csEntryOf;
    /** A TMSI tells the worker by its range, and the subscriber by its remainder. */
    private final Identities.Range tmsis;

    public SubscriberRegister(
            Profile profile, WorkerPartition partition, Flows flows, Ues ues, Connections connections) {
        this.flows = flows;
        this.ues = ues;
        this.connections = connections;
        directory = new Directory(profile.subscribers(), 0, 1);
        csEntryOf = ues.table().column();
        tmsis = partition.of(profile.identities().tmsis());
    }

    public Directory directory() {
        return directory;
    }

    /** The temporary identity and the keys of each entry. */
    public Contexts contexts() {
        return contexts;
    }

    public void allocate() {
        directory.allocate();
        contexts.seal(directory.count());
    }

    /** The UE's entry, or {@link Table#NONE} while we do not know who it is. */
    public int entry(int ue, Domain domain) {
        return csEntryOf.get(ue) == NONE ? NONE : Contexts.row(Contexts.subscriber(csEntryOf.get(ue)), domain);
    }

    public int entry(int connection) {
        return entry(connections.ue(connection), connections.domain(connection));
    }

    /** The entry that a message's identity leads to, or {@link Table#NONE}. */
    public int find(NasReader message, Domain domain) {
        long tmsi = message.tmsi();
        if (tmsi == Identity.NO_TMSI) {
            int subscriber = directory.find(message.imsi());
            return subscriber == Directory.UNKNOWN ? NONE : Contexts.row(subscriber, domain);
        }
        int entry =
                Contexts.row(Math.floorMod(tmsi % Identities.TMSI_COUNT - tmsis.first(), directory.count()), domain);
        return contexts.tmsi(entry) == tmsi ? entry : NONE;
    }

    /** The UE of the flow that has the entry, or {@link Table#NONE}. */
    public int user(int entry) {
        return user.get(entry);
    }

    /** The UE is that subscriber from now on, whichever flow had the entry before. */
    public void bind(int ue, int entry) {
        int csEntry = Contexts.row(Contexts.subscriber(entry), Domain.CS);
        if (csEntryOf.get(ue) != csEntry) {
            unbind(ue);
        }
        leaveQueue(entry);
        user.set(entry, ue);
        csEntryOf.set(ue, csEntry);
        ues.setImsi(ue, directory.imsi(Contexts.subscriber(entry)));
    }

    public void unbind(int ue) {
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            int entry = entry(ue, Domain.of(domain));
            if (entry != NONE && user.get(entry) == ue) {
                user.set(entry, NONE);
                if (registered.get(entry) != 0) {
                    firstIdle[domain] = idle.append(firstIdle[domain], entry);
                }
            }
        }
        csEntryOf.set(ue, NONE);
    }

    private void leaveQueue(int entry) {
        if (idle.contains(entry)) {
            int domain = Contexts.domain(entry).ordinal();
            firstIdle[domain] = idle.remove(firstIdle[domain], entry);
        }
    }

    public boolean hasIdle(Domain domain) {
        return firstIdle[domain.ordinal()] != NONE;
    }

    /** Finds whom a flow is to page: its own subscriber, or else the next that is idle. If it cannot, the flow fails. */
    public boolean choose(int ue, Domain domain) {
        int own = entry(ue, domain);
        if (own == NONE && connections.first(ue) != NONE) {
            // It came by relocation, and keeps the identity that it was given.
            return true;
        }
        int entry = own == NONE ? firstIdle[domain.ordinal()] : own;
        if (entry == NONE || registered.get(entry) == 0) {
            flows.fail(ue, Causes.NOT_REGISTERED);
            return false;
        }
        if (user.get(entry) != NONE && user.get(entry) != ue) {
            flows.fail(ue, Causes.SUBSCRIBER_BUSY);
            return false;
        }
        bind(ue, entry);
        if (connections.first(ue) == NONE) {
            ues.setRnc(ue, rncOf.get(entry));
        }
        return true;
    }

    /** Returns its new TMSI, which is the subscriber's next in this worker's range. */
    public long enter(int entry, int rnc) {
        registered.set(entry, 1);
        rncOf.set(entry, rnc);
        long last = contexts.tmsi(entry);
        long next = last % Identities.TMSI_COUNT - tmsis.first() + directory.count();
        long offset = last == Identity.NO_TMSI || next >= tmsis.count() - 1 ? Contexts.subscriber(entry) : next;
        contexts.setTmsi(entry, Ues.inDomain(tmsis.first() + offset, Contexts.domain(entry)));
        return contexts.tmsi(entry);
    }

    /** It keeps its TMSI and keys for when it comes back. */
    public void remove(int entry) {
        leaveQueue(entry);
        registered.set(entry, 0);
    }
}
