package io.iuload.bench;

import io.iuload.capture.Tap;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.transport.Disconnection;
import io.iuload.transport.TransportUser;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.RouteStatus;
import io.iuload.transport.sccp.Route;
import io.iuload.transport.sccp.Sccp;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** SCCP and M3UA at both ends of a link in memory, with 93 octets of data. */
public class StackBenchmark extends Timed {
    private static final int LENGTH = 93;
    private static final int CONNECTIONS = 1024;
    private static final Network.Signalling CORE = new Network.Signalling(185, -1, "");
    private static final Network.Signalling RNC = new Network.Signalling(187, -1, "");

    private final UnsafeBuffer data = new UnsafeBuffer(new byte[2 * LENGTH]);
    private final Sink sink = new Sink();
    private final MemoryLink link = new MemoryLink();
    private final Sccp near = sccp(link, CORE, RNC, sink);
    private final Sccp far = sccp(link.far(), RNC, CORE, sink);
    private final MemoryLink bareLink = new MemoryLink();
    private final M3uaSendBuffer sender = new M3uaSendBuffer(bareLink, Tap.NONE);
    private final M3uaSendBuffer receiver = new M3uaSendBuffer(bareLink.far(), Tap.NONE);
    private int turn;

    /** Reads the end of what it is given. */
    private static final class Sink implements TransportUser, M3uaSendBuffer.User {
        long sum;

        @Override
        public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
            sum += length + buffer.getByte(offset + length - 1);
        }

        @Override
        public void onData(int connection, DirectBuffer buffer, int offset, int length) {
            onConnectionless(connection, buffer, offset, length);
        }

        @Override
        public void onTransfer(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset, int length) {
            onConnectionless(opc, buffer, offset, length);
        }

        @Override
        public void onDisconnected(int connection, Disconnection cause) {
            sum++;
        }

        @Override
        public void onRouteStatus(M3uaSendBuffer from, int remotePointCode, int localPointCode, RouteStatus status) {
            throw new IllegalStateException("a link in memory has no routes to report");
        }

        @Override
        public void onWorkerMessage(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset) {
            throw new IllegalStateException("a link in memory is not shared");
        }

        @Override
        public void onMalformed(DirectBuffer buffer, int offset, int length) {
            throw new IllegalStateException("the stack cannot read what it wrote");
        }
    }

    private static Sccp sccp(Link link, Network.Signalling local, Network.Signalling remote, Sink sink) {
        Sccp sccp = new Sccp(
                List.of(new Route(new M3uaSendBuffer(link, Tap.NONE), local, remote)),
                new Identities.Range(1, Sccp.REFERENCES),
                0,
                Network.SccpSettings.DEFAULT,
                0);
        sccp.attach(sink);
        sccp.seal(2 * CONNECTIONS);
        return sccp;
    }

    @Setup
    public void connect() {
        receiver.attach(sink);
        for (int i = 0; i < CONNECTIONS; i++) {
            open();
        }
    }

    private int open() {
        int connection = near.allocate(0);
        near.open(connection, data, 0, LENGTH);
        exchange();
        return connection;
    }

    private long deliver() {
        near.flush();
        far.poll(0);
        return sink.sum;
    }

    private long exchange() {
        return deliver() + near.poll(0);
    }

    @Benchmark
    public long m3uaData() {
        sender.outgoing().putBytes(sender.nextPayload(), data, turn++ & 63, LENGTH);
        sender.send(CORE.pointCode(), RNC.pointCode(), turn & 15, LENGTH);
        sender.flush();
        receiver.poll(1);
        return sink.sum;
    }

    @Benchmark
    public long sccpUnitData() {
        near.sendConnectionless(0, data, turn++ & 63, LENGTH);
        return deliver();
    }

    @Benchmark
    public long sccpData() {
        near.send(1 + (turn++ & (CONNECTIONS - 1)), data, turn & 63, LENGTH);
        return deliver();
    }

    /** CR, CC, RLSD and RLC. */
    @Benchmark
    public long sccpConnection() {
        near.release(open());
        return exchange();
    }
}
