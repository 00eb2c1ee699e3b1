package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.iu.Proposals;
import io.iuload.iu.TableSizes;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.agrona.concurrent.NanoClock;

/** One simulated RNC. It knows the core only by the bytes that arrive. Not thread-safe. */
final class Rnc {
    private static final int FIRST_ADDRESS = 0xC6130100;
    private static final int TIMER_LIMIT = 128;

    final Profile profile;
    final Network.Rnc identity;
    final int plmn;
    final WorkerPartition share;
    final EventClock clock;
    final Settings settings;
    final Proposals proposals;

    final Transport transport;
    final Outbox outbox;
    final Inbox inbox;
    final Ues ues;
    final Rabs rabs;
    final Admission admission;
    final Initiatives initiatives;
    final SecurityModeControl security;
    final RabRequests rabRequests;
    final RabAssignment rabAssignment;
    final IuRelease iuRelease;
    final LocationReporting location;
    final SrnsContexts contexts;
    final RelocationSource source;
    final RelocationTarget target;
    final Paging paging;
    final UserPlaneGate userPlane;
    final DirectTransfer directTransfer;
    final Reset reset;
    Observer observer = Observer.NOBODY;

    private final int address;
    private TimerWheel[] wheels = {};

    @SuppressWarnings("NullAway") // The parts keep the RNC, and use only those made before them.
    Rnc(Profile profile, int index, WorkerPartition share, Transport transport, Iur iur, NanoClock clock) {
        this.profile = profile;
        this.clock = new EventClock(clock);
        this.share = share;
        Network network = profile.network();
        identity = network.rncs().get(index);
        plmn = network.plmn();
        settings = new Settings(profile, index);
        address = settings.options
                .find("user-plane")
                .map(node -> (int) Identities.address(node))
                .orElse(FIRST_ADDRESS + (identity.id() & 0xFF));
        proposals = Proposals.parse(profile.section("proposals"));
        this.transport = transport;
        outbox = new Outbox(transport, network);
        inbox = new Inbox(this);
        userPlane = new UserPlaneGate(this);
        ues = new Ues(this);
        // RNCs that have the same address must not repeat each other's TEIDs and ports, any more than workers.
        boolean sameAddress = settings.options.find("user-plane").isPresent();
        int rncs = sameAddress ? network.rncs().size() : 1;
        rabs = new Rabs(
                ues.connections, new WorkerPartition(share.index() * rncs + index % rncs, share.count() * rncs));
        admission = new Admission(this);
        initiatives = new Initiatives(this);
        security = new SecurityModeControl(this);
        rabRequests = new RabRequests(this);
        rabAssignment = new RabAssignment(this);
        iuRelease = new IuRelease(this);
        location = new LocationReporting(this);
        contexts = new SrnsContexts(this);
        source = new RelocationSource(
                this, iur, network.rncs().get((index + 1) % network.rncs().size()));
        target = new RelocationTarget(this, iur);
        paging = new Paging(this, index == 0);
        new DataVolumeReport(this);
        directTransfer = new DirectTransfer(this);
        new ErrorIndication(this);
        new LocationRelatedData(this);
        new Overload(this);
        reset = new Reset(this);
        new Trace(this);
        initiatives.configure();
        settings.done();
        transport.attach(inbox);
    }

    void allocate(TableSizes sizing) {
        transport.seal(sizing.connections());
        ues.seal(sizing.connections() / sizing.domains());
        rabs.table.seal(sizing.rabs());
    }

    static Domain domainOf(int route) {
        return Domain.of(route % Domain.COUNT);
    }

    Domain domain(int connection) {
        return domainOf(transport.route(connection));
    }

    long now() {
        return clock.nanoTime();
    }

    /** This RNC's end of the user plane: the address of its socket if it has one, and otherwise a made-up one. */
    int address() {
        return address;
    }

    TimerWheel wheel(Table table, int tick, IntConsumer onExpiry) {
        wheels = Arrays.copyOf(wheels, wheels.length + 1);
        wheels[wheels.length - 1] = new TimerWheel(table, tick, now(), onExpiry);
        return wheels[wheels.length - 1];
    }

    int poll() {
        clock.onEvent();
        long now = now();
        if (inbox.delays.isStalled(now)) {
            return 0;
        }
        // An RNC that only answers can wait for its link, and it reads no more than it has room to delay.
        if (!observer.hasUes() && transport.isBackedUp()) {
            transport.flush();
            return 0;
        }
        int work = (inbox.delays.isFull() ? 0 : transport.poll(now))
                + inbox.delays.poll(now)
                + paging.poll(now)
                + userPlane.poll(now);
        for (TimerWheel wheel : wheels) {
            work += wheel.poll(now, TIMER_LIMIT);
        }
        work += rabAssignment.serveQueue();
        transport.flush();
        return work;
    }

    /** Frees all that hangs on a connection. SCCP's own row lasts until that has been released. */
    void forget(int connection) {
        if (ues.of(connection) != Table.NONE) {
            observer.onReleased(connection, Causes.CONNECTION_LOST, false);
            rabAssignment.forget(connection);
            initiatives.forget(connection);
            source.forget(connection);
            target.forget(connection);
            ues.detach(connection);
        }
    }

    /** Ends a connection without Iu Release. */
    void drop(int connection, int cause) {
        observer.onReleased(connection, cause, false);
        forget(connection);
        transport.release(connection);
    }

    long held() {
        return transport.held()
                + ues.held()
                + rabs.table.size()
                + admission.held()
                + Arrays.stream(wheels).mapToInt(TimerWheel::size).sum();
    }
}
