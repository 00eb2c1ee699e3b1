package io.iuload.rnc;

import io.iuload.iu.TableSizes;
import io.iuload.profile.Profile;
import io.iuload.rnc.connection.Callers;
import io.iuload.rnc.dispatch.Dispatcher;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.Inbox;
import io.iuload.rnc.dispatch.ServiceDelays;
import io.iuload.rnc.relocation.Iur;
import io.iuload.rnc.state.RncListener;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import org.agrona.concurrent.NanoClock;

/** Puts one simulated RNC together and runs its duty cycle. It knows the core only by the bytes that arrive. Not thread-safe. */
final class Rnc {
    final RncParts parts;
    final RncProcedures procedures;

    private final Dispatcher dispatcher;
    private final ServiceDelays delays;
    private final Callers callers;

    Rnc(
            Profile profile,
            int index,
            WorkerPartition partition,
            Transport transport,
            Iur iur,
            RncListener listener,
            NanoClock clock) {
        parts = new RncParts(profile, index, partition, transport, listener, clock);
        procedures = new RncProcedures(parts, profile, iur);
        Handlers handlers = new Handlers(parts.errors.pdu(), parts.initiated);
        procedures.register(handlers, profile.network(), index);
        dispatcher = new Dispatcher(transport, parts.errors, handlers, parts.ues, parts.userPlane, listener);
        delays = new ServiceDelays(parts.settings, parts.clock, transport, dispatcher);
        callers = new Callers(
                parts.settings, index == 0, profile.loadNanos(), transport, procedures.uplinkNas, parts.initiated);
        parts.initiated.readPlan();
        parts.settings.done();
        transport.attach(new Inbox(transport, parts.clock, delays, dispatcher, parts.ues, listener));
    }
    /** Takes the memory for the run. */
    void allocate(TableSizes sizes) {
        parts.transport.seal(sizes.connections());
        parts.ues.seal(sizes.connections() / sizes.domains());
        parts.rabs.table().seal(sizes.rabs());
    }

    int poll() {
        Transport transport = parts.transport;
        parts.clock.onEvent();
        long nowNanos = parts.clock.nanoTime();
        if (delays.isStalled(nowNanos)) {
            return 0;
        }
        // An RNC that only answers can wait for its link, and it reads no more than it has room to delay.
        if (!parts.listener.hasUes() && transport.isBackedUp()) {
            transport.flush();
            return 0;
        }
        int work = delays.isFull() ? 0 : transport.poll(nowNanos);
        work += delays.poll(nowNanos);
        work += callers.poll(delays.sinceFirstMessageNanos(nowNanos));
        work += parts.userPlane.poll(nowNanos, dispatcher);
        work += parts.timers.poll(nowNanos);
        work += procedures.rabQueue.poll();
        transport.flush();
        return work;
    }

    boolean haveAllCallersCalled() {
        return callers.haveAllCalled(delays.sinceFirstMessageNanos(parts.clock.nanoTime()));
    }
    /** Returns how many rows, timers and resources are in use. */
    long held() {
        return parts.transport.rowsAndTimersInUse()
                + parts.ues.held()
                + parts.rabs.table().size()
                + procedures.admission.held()
                + parts.timers.held();
    }
}
