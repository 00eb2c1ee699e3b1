package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.iuload.capture.Tap;
import io.iuload.flow.CompiledRole;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.IeId;
import io.iuload.ranap.IeSpec;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.transport.Disconnection;
import io.iuload.transport.TransportUser;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.Sccp;
import io.iuload.transport.sccp.SccpNodes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * A core on a fake clock, and an RNC that sends only what a test writes for it. IEs are given by the standard's names,
 * with their values in JER, in YAML's flow style. The script follows one UE, with one connection in each domain.
 */
public final class ScriptedRnc implements TransportUser {
    public static final String PLMN = "pLMNidentity: '00f110'";
    public static final String SAI = "{" + PLMN + ", lAC: '0001', sAC: '0001'}";
    public static final String TUNNEL =
            "transportLayerAddress: {value: c0000201, length: 32}, iuTransportAssociation: {gTP-TEI: '00000001'}";

    private static final long TICK_NANOS = 10_000_000;

    private record Received(Domain domain, MessageType type, String text) {}

    public final CompiledRole core;

    private final Sccp sccp;
    private final int[] connections = new int[Domain.COUNT];
    private final Deque<Received> received = new ArrayDeque<>();
    private long now;

    /** The RNC acknowledges the opening Resets. No UE has arrived yet. */
    ScriptedRnc(String yaml) {
        Profile profile = Profile.of(
                "test", yaml + "\nload: {rate: 1, for: 1s}\nmax-ues: 8\nidentities: {imsi: 001010000000002}");
        Wire down = new Wire(() -> now);
        Wire up = new Wire(() -> now);
        core = Plan.Side.CORE
                .newRole(
                        profile,
                        WorkerPartition.ALL,
                        List.of(new M3uaSendBuffer(Wire.link(down, up), Tap.NONE)),
                        () -> now)
                .allocate();
        M3uaSendBuffer association = new M3uaSendBuffer(Wire.link(up, down), Tap.NONE);
        Network network = profile.network();
        sccp = SccpNodes.rnc(network, 0, List.of(association), WorkerPartition.ALL, () -> now);
        sccp.attach(this);
        sccp.seal(8);
        poll();
        for (Received reset : List.copyOf(received)) {
            Domain domain = reset.domain();
            sendUnitData(domain, encode(MessageType.RESET_ACKNOWLEDGE, "CN-DomainIndicator: " + domain + "-domain"));
        }
        received.clear();
    }

    /** One UE has begun these steps, given as the inside of a YAML list. The rest are further top-level lines. */
    public static ScriptedRnc flow(Domain domain, String steps, String... more) {
        String rest = String.join("\n", more);
        return new ScriptedRnc("flows: {f: {domain: " + domain + ", steps: [" + steps + "]}}\n"
                        + (rest.contains("network:") ? "" : "network: {rncs: [187]}\n") + rest)
                .arrive();
    }

    /** The same for a UE that has been paged first, and has answered. */
    public static ScriptedRnc paged(Domain domain, String steps, String... more) {
        return flow(domain, "page, " + steps, more).answerPaging(domain);
    }

    /** A list whose items are IEs of that name. */
    public static String list(String item, String... values) {
        int id = IntStream.range(0, 300)
                .filter(each -> IeId.nameOf(each).equals(item))
                .findFirst()
                .orElseThrow();
        return Stream.of(values)
                .map(value -> "[{id: " + id + ", criticality: ignore, value: {" + value + "}}]")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    public static UnsafeBuffer encode(MessageType type, String ies) {
        Map<?, ?> values = (Map<?, ?>)
                new org.snakeyaml.engine.v2.api.Load(LoadSettings.builder().build()).loadFromString("{" + ies + "}");
        Map<String, List<Object>> message = new HashMap<>(Map.of("protocolIEs", new ArrayList<>()));
        for (IeSpec ie : type.ies()) {
            Object value = values.remove(IeId.nameOf(ie.id()));
            if (value != null) {
                message.computeIfAbsent(ie.extension() ? "protocolExtensions" : "protocolIEs", key -> new ArrayList<>())
                        .add(Map.of(
                                "id",
                                ie.id(),
                                "criticality",
                                ie.criticality().toString(),
                                ie.extension() ? "extensionValue" : "value",
                                value));
            }
        }
        assertEquals(Map.of(), values, "these are no IEs of " + type);
        byte[] octets = new byte[1024];
        RanapPduEncoder encoder = new RanapPduEncoder().wrap(new UnsafeBuffer(octets), 0, octets.length);
        encoder.message(type).fromJer(message);
        return new UnsafeBuffer(Arrays.copyOf(octets, encoder.finish()));
    }

    public ScriptedRnc arrive() {
        core.flows().arrive(0, now);
        return poll();
    }

    /** The UE sends a Paging Response with its IMSI, or a Service Request with the P-TMSI that it was paged by. */
    public ScriptedRnc answerPaging(Domain domain) {
        String paging = take(domain, MessageType.PAGING);
        return open(
                domain,
                domain == Domain.CS
                        ? "062700035758a6080910100000000020"
                        : "080c2005f4" + paging.replaceFirst(".*p-TMSI:(\\w+).*", "$1"));
    }

    /** Opens a connection with this NAS message. */
    ScriptedRnc open(Domain domain, String nas) {
        return connect(
                domain,
                encode(
                        MessageType.INITIAL_UE_MESSAGE,
                        "CN-DomainIndicator: %s-domain, LAI: {%s, lAC: '0001'}, %s SAI: %s, NAS-PDU: '%s', IuSigConId: '000001', GlobalRNC-ID: {%2$s, rNC-ID: 1}"
                                .formatted(domain, PLMN, domain == Domain.PS ? "RAC: '01'," : "", SAI, nas)));
    }

    ScriptedRnc connect(Domain domain, DirectBuffer pdu) {
        connections[domain.ordinal()] = sccp.allocate(domain.ordinal());
        sccp.open(connections[domain.ordinal()], pdu, 0, pdu.capacity());
        return poll();
    }

    public ScriptedRnc send(Domain domain, MessageType type, String ies) {
        return send(domain, encode(type, ies));
    }

    ScriptedRnc send(Domain domain, DirectBuffer pdu) {
        sccp.send(connections[domain.ordinal()], pdu, 0, pdu.capacity());
        return poll();
    }

    public ScriptedRnc sendUnitData(Domain domain, DirectBuffer pdu) {
        sccp.sendConnectionless(domain.ordinal(), pdu, 0, pdu.capacity());
        return poll();
    }

    /** Takes the core's oldest such message, and returns its JER without quotes. */
    public String take(Domain domain, MessageType type) {
        Received found = received.stream()
                .filter(each -> each.domain() == domain && each.type() == type)
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + type + " in " + domain + " among " + received));
        received.remove(found);
        return found.text();
    }

    /** Whether the core has sent such a message that has not been taken. */
    public boolean has(MessageType type) {
        return received.stream().anyMatch(each -> each.type() == type);
    }

    /** Answers the Iu Release Command that must have come. */
    public ScriptedRnc release(Domain domain) {
        take(domain, MessageType.IU_RELEASE_COMMAND);
        return send(domain, MessageType.IU_RELEASE_COMPLETE, "");
    }

    public ScriptedRnc waitMillis(long millis) {
        for (long end = now + millis * 1_000_000; now < end; poll()) {
            now += TICK_NANOS;
        }
        return this;
    }

    public Interval seen() {
        return core.meter().current();
    }

    public List<String> violations() {
        return core.catalog().rules().stream()
                .filter(rule -> seen().violations(rule) > 0)
                .map(Catalog.Rule::name)
                .toList();
    }

    /** The events that have been counted, by name. */
    public Map<String, Long> events() {
        List<String> names = core.catalog().events();
        return IntStream.range(0, names.size())
                .filter(event -> seen().events(event) > 0)
                .boxed()
                .collect(Collectors.toMap(names::get, seen()::events));
    }

    /** The one flow has succeeded, no message was out of place, and only these rules were broken. */
    public ScriptedRnc succeeds(String... broken) {
        assertEquals(Stream.of(broken).filter(rule -> !rule.isEmpty()).toList(), violations());
        assertEquals(
                List.of(1L, 0L, 0L),
                Stream.of(Count.SUCCEEDED, Count.FAILED, Count.UNEXPECTED)
                        .map(seen()::count)
                        .toList(),
                "succeeded, failed and unexpected");
        assertFalse(has(MessageType.ERROR_INDICATION));
        return this;
    }

    private ScriptedRnc poll() {
        while (sccp.poll(now) + core.poll() + sccp.poll(now) > 0) {
            sccp.flush();
        }
        return this;
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        RanapPduDecoder pdu = new RanapPduDecoder();
        try {
            String text = pdu.wrap(buffer, offset, length).toString().replace("\"", "");
            received.add(new Received(Domain.of(route), pdu.messageType(), text));
        } catch (CodecException e) {
            received.add(new Received(Domain.of(route), MessageType.UNKNOWN, e.getMessage()));
        }
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        connections[sccp.route(connection)] = connection;
        onConnectionless(sccp.route(connection), buffer, offset, length);
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {}
}
