package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.RouteStartUp;
import io.iuload.iu.TableSizes;
import io.iuload.load.Role;
import io.iuload.metrics.Interval;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import io.iuload.ranap.StringView;
import io.iuload.rnc.relocation.Iur;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncListener.ProtocolError;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Column;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * One RNC as the UEs behind it see it. It opens connections for them and carries their NAS, serves the core as any
 * simulated RNC does, and counts what the core asks of it. Not thread-safe.
 */
public final class UeServingRnc {
    /** The UEs. They name each connection by a number of their own, which is never 0. */
    public interface UeListener {
        void onPaging(UeServingRnc cell, Domain domain, long imsi);

        /** A PDU has been sent or received on the UE's connection. */
        void onMessage(int terminal, boolean sent, DirectBuffer pdu, int offset, int length);

        /** The PDU that broke a rule, and was kept, is this UE's. */
        void onPduKeptAsEvidence(int terminal);

        void onNas(int terminal, StringView nas);

        /** There is no cipher key where the core does not cipher. */
        boolean hasKeys(int terminal, StringView integrityKey, @Nullable StringView cipherKey);

        void onSecured(int terminal);

        void onRabsAssigned(int terminal);

        /** The connection has ended: by Iu Release if it was commanded, and otherwise by a loss. */
        void onReleased(int terminal, int cause, boolean commanded);
    }

    /** A core that resets us too does so as the link comes up. That must not hit the first flows. */
    private static final long SETTLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Rnc rnc;
    private final Transport transport;
    private final UeContexts ues;
    private final Outbox wire;
    private final long settleNanos;
    private final RncStatistics census;
    private final RouteStartUp startUp;
    private final UeListener terminals;
    private final Column terminalOf;

    private UeServingRnc(
            Function<RncListener, Rnc> newRnc,
            Profile profile,
            Set<Domain> domains,
            RncStatistics census,
            UeListener terminals) {
        this.census = census;
        this.terminals = terminals;
        Listener listener = new Listener();
        rnc = newRnc.apply(listener);
        transport = rnc.parts.transport;
        ues = rnc.parts.ues;
        wire = rnc.parts.faults.wire();
        terminalOf = ues.connections().column();
        settleNanos = Math.min(SETTLE_NANOS, profile.maxHoldNanos());
        Options timers = profile.section("timers").options();
        startUp = new RouteStartUp(
                transport,
                listener,
                timers.get("trafc", RouteStartUp.USUAL_TIMEOUT).positiveDurationNanos(),
                timers.get("link-up", "10s").positiveDurationNanos(),
                rnc.parts.clock);
        startUp.use(domains);

        rnc.parts.outbox.prepare(MessageType.DIRECT_TRANSFER, MessageType.IU_RELEASE_REQUEST);
        wire.observe((connection, pdu, length) -> reportPdu(connection, true, pdu, 0, length));
        rnc.parts.settings.options().find("callers").ifPresent(node -> {
            throw node.error("with subscribers it is the UEs that call: play their flows with iuload rnc");
        });
    }

    /** Makes one worker's part of each RNC, each on its transport. Only the domains given are ever used. */
    public static List<UeServingRnc> of(
            Profile profile,
            WorkerPartition share,
            List<Transport> transports,
            Set<Domain> domains,
            RncStatistics census,
            UeListener terminals,
            NanoClock clock) {
        Iur iur = new Iur();
        return IntStream.range(0, transports.size())
                .mapToObj(i -> new UeServingRnc(
                        listener -> new Rnc(profile, i, share, transports.get(i), iur, listener, clock),
                        profile,
                        domains,
                        census,
                        terminals))
                .toList();
    }

    /** Takes the memory for the run. */
    public void allocate(TableSizes sizing) {
        rnc.allocate(sizing);
    }

    public void openUserPlane() throws IOException {
        rnc.parts.userPlane.open();
    }

    public int poll() {
        int work = rnc.poll();
        startUp.poll();
        return work;
    }

    public Role.Readiness readiness() {
        return startUp.readiness(settleNanos);
    }

    public String startFailure() {
        return startUp.failure();
    }

    public boolean isUp(Domain domain) {
        return startUp.isUp(Routes.of(0, domain));
    }

    public boolean isCongested() {
        return transport.isCongested(0);
    }

    /** Sends the first message of a UE. Returns its connection, or {@link Table#NONE} if there is no room. */
    public int connect(int terminal, Domain domain, long imsi, NasWriter nas) {
        int connection = rnc.procedures.uplinkNas.connect(Routes.of(0, domain), ues.find(imsi), imsi, nas);
        if (connection != NONE) {
            terminalOf.set(connection, terminal);
            census.count(MessageType.INITIAL_UE_MESSAGE, Causes.NONE);
            reportPdu(connection, true, wire.buffer(), 0, wire.length());
        }
        return connection;
    }

    private void reportPdu(int connection, boolean sent, DirectBuffer pdu, int offset, int length) {
        if (terminalOf.get(connection) != NONE) {
            terminals.onMessage(terminalOf.get(connection), sent, pdu, offset, length);
        }
    }

    public void send(int connection, NasWriter nas) {
        rnc.procedures.uplinkNas.send(connection, nas.buffer(), nas.length());
    }

    public void requestRelease(int connection, int cause) {
        rnc.procedures.iuRelease.request(connection, cause);
    }

    /** Drops a connection that the core does not release. The UE is not told. */
    public void abort(int connection) {
        terminalOf.set(connection, NONE);
        ues.abort(connection, Causes.CONNECTION_LOST);
    }

    public void flush() {
        transport.flush();
    }

    public void collect(Interval stats) {
        transport.collect(stats);
    }

    /** Returns true, and counts that, if the core has neither confirmed nor refused the connection. */
    public boolean noteIfNotConfirmed(int connection) {
        boolean pending = !transport.isConfirmed(connection);
        if (pending) {
            transport.noteNotConfirmed(connection);
        }
        return pending;
    }

    /** Counts the connections, with those that the transport has yet to release. */
    public int connectionCount() {
        return ues.connections().size();
    }

    /** Counts the RABs that have their resources, and so not those in the queue. */
    public int admittedRabCount() {
        return rnc.procedures.admission.admittedCount();
    }

    public long held() {
        return rnc.held();
    }

    private final class Listener implements RncListener, RouteStartUp.Resets {
        /** This is the UE whose PDU is being handled. */
        private int currentTerminal;

        @Override
        public void sendReset(int route) {
            rnc.procedures.reset.send(route);
        }

        @Override
        public void onStarted(long elapsedNanos) {
            census.count(MessageType.RESET, Causes.NONE);
            census.stats(MessageType.RESET).recordTimes(elapsedNanos, elapsedNanos);
        }

        @Override
        public String peerName(int route) {
            return Routes.domain(route) == Domain.CS ? "the MSC" : "the SGSN";
        }

        @Override
        public void onUnreachable(int route) {
            startUp.onUnreachable(route);
        }

        @Override
        public void onReset(int route) {
            startUp.onPeerReset(route);
        }

        @Override
        public void onResetAcknowledge(int route) {
            startUp.onAcknowledge(route);
        }

        @Override
        public boolean hasUes() {
            return true;
        }

        @Override
        public void onPaged(int route, long imsi) {
            terminals.onPaging(UeServingRnc.this, Routes.domain(route), imsi);
        }

        @Override
        public void onNas(int connection, StringView nas) {
            if (terminalOf.get(connection) != NONE) {
                terminals.onNas(terminalOf.get(connection), nas);
            }
        }

        @Override
        public boolean hasKeys(int connection, SecurityModeCommandIesDecoder command) {
            return terminalOf.get(connection) == NONE
                    || terminals.hasKeys(
                            terminalOf.get(connection),
                            command.integrityProtectionInformation().key(),
                            command.hasEncryptionInformation()
                                    ? command.encryptionInformation().key()
                                    : null);
        }

        @Override
        public void onProcedureEnded(MessageType request, int connection, int cause) {
            census.count(request, cause);
            if (terminalOf.get(connection) == NONE || cause != Causes.NONE) {
                return;
            }
            if (request == MessageType.SECURITY_MODE_COMMAND) {
                terminals.onSecured(terminalOf.get(connection));
            } else if (request == MessageType.RAB_ASSIGNMENT_REQUEST) {
                terminals.onRabsAssigned(terminalOf.get(connection));
            }
        }

        @Override
        public void onReleased(int connection, int cause, boolean commanded) {
            int terminal = terminalOf.get(connection);
            terminalOf.set(connection, NONE);
            if (commanded) {
                census.count(MessageType.IU_RELEASE_COMMAND, Causes.NONE);
            }
            if (terminal != NONE) {
                terminals.onReleased(terminal, cause, commanded);
            }
        }

        @Override
        public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
            census.unexpected.countStray(isBeingReleased, buffer, offset, length);
        }

        @Override
        public void onProtocolError(ProtocolError error) {
            if (census.onProtocolError(error) && currentTerminal != NONE) {
                terminals.onPduKeptAsEvidence(currentTerminal);
            }
        }

        @Override
        public void onMessage(int connection, DirectBuffer buffer, int offset, int length) {
            reportPdu(connection, false, buffer, offset, length);
            currentTerminal = terminalOf.get(connection);
            census.currentPdu.wrap(buffer, offset, length);
        }
    }
}
