package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.cn.UeOwners;
import io.iuload.flow.CompiledRole;
import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Tally;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.LinkUrl;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.LinkSet;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.ScriptedChannel;
import io.iuload.transport.sccp.WorkerSteering;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.concurrent.Agent;

/**
 * The whole stack of a core, from its workers down to M3UA, on one thread and a fake clock. Its peer is a gateway that
 * only acknowledges ASP Up and ASP Active. All else is bytes that a test has written from the standards.
 */
final class SigtranPeer {
    static final int MSC = 185;
    static final int SGSN = 188;
    static final int RNC = 187;

    /** An SCCP message from the core. */
    record Sent(int opc, int dpc, String sccp) {}

    final List<Sent> sent = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    final RunControl control;
    /** Hears each SCCP message as it is sent. */
    Consumer<Sent> script = message -> {};

    private final ScriptedChannel channel = new ScriptedChannel();
    private final List<Agent> agents = new ArrayList<>();
    private final List<Worker> workers = new ArrayList<>();
    private final List<CompiledRole> cores = new ArrayList<>();
    private final Tally total = Tally.empty();
    private long now = 1;

    SigtranPeer(String yaml, String network, int workerCount) {
        Profile profile = Profile.of(
                "test",
                yaml + "\nseed: 1\nnetwork: {m3ua: {register: false, heartbeat: 0}, rncs: [187], " + network + "}");
        Network nodes = profile.network();
        LinkSet links = new LinkSet(
                nodes, nodes.corePointCodes(), nodes.rncPointCodes(), () -> now, (link, event) -> events.add(event));
        links.add(LinkUrl.parse("tcp://127.0.0.1:1", false), () -> channel, () -> Tap.NONE);
        WorkerLinkMux board = new WorkerLinkMux(
                links, workerCount, new WorkerSteering(workerCount, new UeOwners(profile, workerCount)));
        control = new RunControl(workerCount);
        if (workerCount > 1) {
            agents.add(board);
        }
        for (int i = 0; i < workerCount; i++) {
            M3uaSendBuffer association = new M3uaSendBuffer(workerCount > 1 ? board.port(i) : links, Tap.NONE);
            cores.add(Plan.Side.CORE
                    .newRole(profile, new WorkerPartition(i, workerCount), List.of(association), () -> now)
                    .allocate());
            workers.add(new Worker(cores.get(i), profile, i, workerCount, control, () -> now));
        }
        agents.addAll(workers);
    }

    SigtranPeer pass(Duration time) {
        for (long end = now + time.toNanos(); now < end; now += 1_000_000) {
            for (int cycle = 0; cycle < 4; cycle++) {
                cycle();
            }
        }
        return this;
    }

    private void cycle() {
        for (Agent agent : agents) {
            assertDoesNotThrow(agent::doWork);
        }
        workers.forEach(worker -> worker.meter()
                .drain(interval ->
                        total.add(Entry.WorkerInterval.view(0, interval).tally())));
        List<String> messages = List.copyOf(channel.sent);
        channel.sent.clear();
        messages.forEach(message -> answer(message.substring(2)));
    }

    private void answer(String m3ua) {
        if (m3ua.startsWith("01000301")) {
            m3ua("0304", "");
        } else if (m3ua.startsWith("01000401")) {
            m3ua("0403", "");
        } else if (m3ua.startsWith("01000101")) {
            int end = 16 + 2 * Integer.parseInt(m3ua, 20, 24, 16);
            sent.add(new Sent(
                    Integer.parseInt(m3ua, 24, 32, 16), Integer.parseInt(m3ua, 32, 40, 16), m3ua.substring(48, end)));
            script.accept(sent.get(sent.size() - 1));
        }
    }

    /** Runs until the workers are done, and returns what they counted. */
    Tally finish() {
        for (int second = 0; !workers.stream().allMatch(Worker::isDone); second++) {
            assertTrue(second < 200, "the run does not end");
            pass(Duration.ofSeconds(1));
        }
        return total;
    }

    long held() {
        return cores.stream().mapToLong(CompiledRole::rowsAndTimersInUse).sum();
    }

    void m3ua(String classAndType, String parameters) {
        channel.coming.add("0100" + classAndType + "%08x".formatted(8 + parameters.length() / 2) + parameters);
    }

    void sccp(int opc, int dpc, String message) {
        String data = "0210%04x%08x%08x03020000".formatted(16 + message.length() / 2, opc, dpc) + message;
        m3ua("0101", data + "00".repeat(-data.length() / 2 & 3));
    }

    /** A UDT from the RNC to that subsystem of a core node. */
    void unitData(int dpc, String subsystem, String data) {
        sccp(
                RNC,
                dpc,
                "090003070b" + "0443%02x00".formatted(dpc) + subsystem + "0443bb00" + subsystem + withLength(data));
    }

    static String withLength(String hex) {
        return "%02x".formatted(hex.length() / 2) + hex;
    }

    /** The data of each UDT that the core has sent, with the point code that sent it. */
    List<String> unitDataSent() {
        return sent.stream()
                .filter(message -> message.sccp().startsWith("09"))
                .map(message -> message.opc() + ":" + message.sccp().substring(32))
                .toList();
    }
}
