package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Contexts;
import io.iuload.nas.Directory;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.table.Chain;
import io.iuload.table.Column;

/**
 * The VLR and the SGSN's like of it: who is registered where, under which temporary identity, and in which flow. An
 * entry is one subscriber in one domain. Each worker knows every subscriber, and hears of those that are steered to it.
 */
final class Register {
    final Directory directory;
    final Contexts contexts = new Contexts();

    private final CoreNetwork core;
    private final Column registered = contexts.table.column();
    private final Column rncOf = contexts.table.column();
    private final Column user = contexts.table.column();
    /** Those that are registered and in no flow, the one that has been idle longest first. */
    private final Chain idle = new Chain(contexts.table);

    private final int[] firstIdle = new int[Domain.COUNT];
    /** Of a UE: its subscriber plus one. */
    private final Column subscriberOf;
    /** A TMSI tells the worker by its range, and the subscriber by its remainder. */
    private final Identities.Range tmsis;

    Register(CoreNetwork core) {
        this.core = core;
        directory = new Directory(core.profile.subscribers(), 0, 1);
        subscriberOf = core.ues.table.column();
        tmsis = core.share.of(core.profile.identities().tmsis());
    }

    void allocate() {
        directory.allocate();
        contexts.seal(directory.count());
    }

    /** The UE's entry, or {@link Table#NONE} while we do not know who it is. */
    int entry(int ue, Domain domain) {
        return subscriberOf.get(ue) == 0 ? NONE : Contexts.row(subscriberOf.get(ue) - 1, domain);
    }

    int entry(int connection) {
        return entry(core.connections.ue(connection), core.connections.domain(connection));
    }

    /** The entry that a message's identity leads to, or {@link Table#NONE}. */
    int find(NasReader message, Domain domain) {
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
    int user(int entry) {
        return user.get(entry);
    }

    /** A paging for a UE that calls by itself meanwhile will not be answered, through no fault of the RNC's. */
    void bind(int ue, int entry) {
        int other = user.get(entry);
        int paging = other == NONE || other == ue ? NONE : core.procedures.paging.find(other, Contexts.domain(entry));
        if (paging != NONE) {
            core.transactions.abandon(paging);
            core.flows.fail(other, Causes.SUBSCRIBER_BUSY);
        }
        if (subscriberOf.get(ue) != Contexts.subscriber(entry) + 1) {
            unbind(ue);
        }
        leaveQueue(entry);
        user.set(entry, ue);
        subscriberOf.set(ue, Contexts.subscriber(entry) + 1);
        core.ues.imsi.set(ue, directory.imsi(Contexts.subscriber(entry)));
    }

    void unbind(int ue) {
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            int entry = entry(ue, Domain.of(domain));
            if (entry != NONE && user.get(entry) == ue) {
                user.set(entry, NONE);
                if (registered.get(entry) != 0) {
                    firstIdle[domain] = idle.append(firstIdle[domain], entry);
                }
            }
        }
        subscriberOf.set(ue, 0);
    }

    private void leaveQueue(int entry) {
        if (idle.contains(entry)) {
            int domain = Contexts.domain(entry).ordinal();
            firstIdle[domain] = idle.remove(firstIdle[domain], entry);
        }
    }

    boolean hasIdle(Domain domain) {
        return firstIdle[domain.ordinal()] != NONE;
    }

    /** Finds whom a flow is to page: its own subscriber, or else the next that is idle. If it cannot, the flow fails. */
    boolean choose(int ue, Domain domain) {
        int own = entry(ue, domain);
        if (own == NONE && core.connections.first(ue) != NONE) {
            // It came by relocation, and keeps the identity that it was given.
            return true;
        }
        int entry = own == NONE ? firstIdle[domain.ordinal()] : own;
        if (entry == NONE || registered.get(entry) == 0) {
            core.flows.fail(ue, Causes.NOT_REGISTERED);
            return false;
        }
        if (user.get(entry) != NONE && user.get(entry) != ue) {
            core.flows.fail(ue, Causes.SUBSCRIBER_BUSY);
            return false;
        }
        bind(ue, entry);
        if (core.connections.first(ue) == NONE) {
            core.ues.rnc.set(ue, rncOf.get(entry));
        }
        return true;
    }

    /** Returns its new TMSI, which is the subscriber's next in this worker's range. */
    long enter(int entry, int rnc) {
        registered.set(entry, 1);
        rncOf.set(entry, rnc);
        long last = contexts.tmsi(entry);
        long next = last % Identities.TMSI_COUNT - tmsis.first() + directory.count();
        long offset = last == Identity.NO_TMSI || next >= tmsis.count() - 1 ? Contexts.subscriber(entry) : next;
        contexts.setTmsi(entry, Ues.inDomain(tmsis.first() + offset, Contexts.domain(entry)));
        return contexts.tmsi(entry);
    }

    /** It keeps its TMSI and keys for when it comes back. */
    void remove(int entry) {
        leaveQueue(entry);
        registered.set(entry, 0);
    }
}
