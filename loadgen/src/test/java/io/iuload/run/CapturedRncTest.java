package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iuload.capture.CaptureReader;
import io.iuload.capture.Tap;
import io.iuload.core.Core;
import io.iuload.engine.Share;
import io.iuload.iu.Outbox;
import io.iuload.m3ua.Association;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.nas.Aka;
import io.iuload.nas.Imsi;
import io.iuload.nas.Milenage;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.ranap.InitialUeMessageIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.sccp.Route;
import io.iuload.sccp.Sccp;
import io.iuload.sccp.SccpEvent;
import io.iuload.sccp.SccpUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The core is fed what other people's RNCs have sent, each PDU at a step that waits for one like it. */
class CapturedRncTest {
    private static final Path SHARED = Path.of(System.getProperty("iuload.root"), "../shared");
    private static final Set<MessageType> OF_THE_CORE = EnumSet.of(
            MessageType.COMMON_ID,
            MessageType.IU_RELEASE_COMMAND,
            MessageType.PAGING,
            MessageType.RAB_ASSIGNMENT_REQUEST,
            MessageType.SECURITY_MODE_COMMAND,
            MessageType.RESET_ACKNOWLEDGE);

    private record Pdu(UnsafeBuffer octets, boolean fromCaller, boolean cut) {
        RanapPduDecoder decoded() {
            return new RanapPduDecoder().wrap(octets, 0, octets.capacity());
        }

        MessageType type() {
            return decoded().messageType();
        }

        boolean isOfTheRnc() {
            if (type() != MessageType.DIRECT_TRANSFER) {
                return !OF_THE_CORE.contains(type());
            }
            return cut ? !decoded().directTransfer().protocolIes().hasSapi() : fromCaller;
        }

        NasReader nas() {
            NasReader reader = new NasReader();
            reader.wrap(
                    type() == MessageType.DIRECT_TRANSFER
                            ? decoded().directTransfer().protocolIes().nasPdu()
                            : decoded().initialUeMessage().protocolIes().nasPdu());
            return reader;
        }
    }

    @BeforeEach
    void needsTheCaptures() {
        assumeTrue(Files.isDirectory(SHARED) || System.getenv("CI") != null, "needs " + SHARED);
    }

    /** Each connection, and each connectionless PDU on its own. */
    private static Collection<List<Pdu>> read(String file) throws IOException {
        Map<Object, List<Pdu>> connections = new LinkedHashMap<>();
        new CaptureReader(
                        pdu -> {
                            byte[] octets = new byte[pdu.octets().capacity()];
                            pdu.octets().getBytes(0, octets);
                            connections
                                    .computeIfAbsent(
                                            pdu.connection() == null ? new Object() : pdu.connection(),
                                            key -> new ArrayList<>())
                                    .add(new Pdu(
                                            new UnsafeBuffer(octets),
                                            pdu.isFromCaller(),
                                            pdu.connection() != null
                                                    && pdu.connection().isCut()));
                        },
                        CaptureReader.Progress.NONE)
                .read(List.of(SHARED.resolve(file)));
        return connections.values();
    }

    /**
     * The counts are tshark's, by sender. The femtocell chooses "no encryption" where nothing was offered, and 8.18.2
     * forbids that IE there; its capture has the PDU on both sides of a gateway.
     */
    @ParameterizedTest
    @CsvSource(textBlock = """
            ranap/captures/20150911-hnbap-ue_register-rua-only.pcap,   2, ''
            ranap/captures/2016-01-22_PS_data-sctp-only.pcapng,       44, chosen-encryption-mismatch chosen-encryption-mismatch
            ranap/captures/29eb1ef0-9805-012b-b2a6-0016cb8cea27.cap, 121, ''
            ranap/captures/IuPS_PS_call_flow.pcap,                     8, ''
            ranap/captures/MobileOriginatingCall_AMR.cap,              7, ''
            ranap/captures/ranap-linkbit_ETH.pcap,                     8, ''
            lab/iu-cs.pcap,                                           29, ''
            lab/iu-ps.pcap,                                           14, ''
            """)
    void acceptsEveryPduOfTheRnc(String file, int expected, String trueViolations) throws IOException {
        List<String> violations = new ArrayList<>();
        int accepted = 0;
        for (List<Pdu> pdus : read(file)) {
            List<Pdu> uplink = pdus.stream().filter(Pdu::isOfTheRnc).toList();
            if (!uplink.isEmpty()) {
                violations.addAll(replay(pdus, uplink));
                accepted += uplink.size();
            }
        }
        assertEquals(trueViolations, String.join(" ", violations));
        assertEquals(expected, accepted);
    }

    /** Returns the rules that were broken. The connections whose beginning the captures lack are all CS. */
    private static List<String> replay(List<Pdu> pdus, List<Pdu> uplink) {
        Pdu first = uplink.get(0);
        boolean opens = first.type() == MessageType.INITIAL_UE_MESSAGE;
        Domain domain = first.decoded().toString().contains("ps-domain") ? Domain.PS : Domain.CS;
        boolean paged = opens && first.nas().answersPaging();
        String steps = (paged ? "page" : "initial-ue") + steps(pdus, domain) + ", await: error-indication";
        Bench bench = new Bench(
                "flows: {f: {domain: " + domain + ", steps: [" + steps.replaceFirst("iu-release, await.*", "iu-release")
                        + "]}}\nload: {rate: 1, for: 1s}\n"
                        + "network: {rncs: [187]}\nidentities: {imsi: 001010000000002}\nreactions: {iu-release-request: ignore}\nmax-ues: 8");
        if (paged) {
            bench.core.arrive(0, 0);
        }
        bench.play(domain, uplink);

        Interval seen = bench.core.meter().current();
        assertEquals(
                List.of(0L, 0L, 0),
                List.of(seen.count(Count.UNEXPECTED), seen.count(Count.FAILED), bench.complaints),
                steps);
        assertEquals(steps.contains("iu-release,") ? 1 : 0, seen.count(Count.SUCCEEDED), steps);
        return bench.core.catalog().rules().stream()
                .filter(rule -> seen.violations(rule) > 0)
                .map(Catalog.Rule::name)
                .toList();
    }

    /** What the captured core asked for, as far as the checks of an answer depend on it. */
    private static String steps(List<Pdu> pdus, Domain domain) {
        StringBuilder steps = new StringBuilder();
        Map<MessageType, String> requests = new EnumMap<>(MessageType.class);
        for (Pdu pdu : pdus) {
            requests.put(pdu.type(), pdu.decoded().toString());
            String rab = requests.getOrDefault(MessageType.RAB_ASSIGNMENT_REQUEST, "")
                    .replaceFirst(".*?\"rAB-ID\": ?\"(\\w+).*", "0x$1");
            steps.append(
                    switch (pdu.isOfTheRnc() ? pdu.type() : MessageType.UNKNOWN) {
                        case DIRECT_TRANSFER -> ", await: direct-transfer";
                        case IU_RELEASE_REQUEST -> ", await: iu-release-request";
                        case IU_RELEASE_COMPLETE -> ", iu-release";
                        case SECURITY_MODE_COMPLETE ->
                            ", security-mode"
                                    + (requests.get(MessageType.SECURITY_MODE_COMMAND)
                                                    .matches(".*\"id\": ?11,.*")
                                            ? ""
                                            : ": {encryption: absent}");
                        case RAB_ASSIGNMENT_RESPONSE ->
                            requests.get(MessageType.RAB_ASSIGNMENT_REQUEST).matches(".*\"id\": ?41,.*")
                                    ? ", rab-release: {despite: unspecified-failure, id: " + rab + "}"
                                    : ", rab-setup: {id: " + rab + ", bearer: "
                                            + (domain == Domain.CS ? "amr-12.2" : "interactive-384k") + "}";
                        default -> "";
                    });
        }
        return steps.toString();
    }

    /** Osmocom's HLR made these challenges, and its MSC and SGSN accepted the responses. */
    @ParameterizedTest
    @CsvSource({"lab/iu-cs.pcap, 4", "lab/iu-ps.pcap, 1"})
    void agreesWithOsmocomOnChallengesResponsesAndKeys(String file, int expected) throws IOException {
        HexFormat hex = HexFormat.of();
        Milenage.Key key = new Milenage.Key(
                hex.parseHex("000102030405060708090a0b0c0d0e0f"),
                hex.parseHex("101112131415161718191a1b1c1d1e1f"),
                false);
        Aka aka = new Aka();
        int responses = 0;
        for (Pdu pdu : read(file).stream().flatMap(List::stream).toList()) {
            String nas =
                    pdu.type() == MessageType.DIRECT_TRANSFER ? pdu.nas().type().name() : "";
            if (nas.matches("AUTHENTICATION.*REQUEST")) {
                assertTrue(pdu.nas().challenge(aka) && aka.verify(key) != Aka.FORGED);
            } else if (nas.matches("AUTHENTICATION.*RESPONSE")) {
                assertTrue(pdu.nas().hasResponse(aka.derive().res()));
                responses++;
            } else if (pdu.type() == MessageType.SECURITY_MODE_COMMAND) {
                assertTrue(pdu.decoded()
                        .toString()
                        .contains(hex.formatHex(aka.integrityKey().byteArray())));
            }
        }
        assertEquals(expected, responses);
    }

    /** A core, and the bare SCCP of an RNC that has acknowledged its Resets. */
    private static final class Bench implements SccpUser {
        final Core core;
        final Sccp sccp;
        final Outbox outbox;
        /** The core's Error Indications. */
        int complaints;

        Bench(String yaml) {
            Profile profile = Profile.of("test", yaml);
            Wire down = new Wire(() -> 0);
            Wire up = new Wire(() -> 0);
            core = new Core(profile, Share.ALL, List.of(new Association(Wire.link(down, up), Tap.NONE)), () -> 0)
                    .allocate();
            Association association = new Association(Wire.link(up, down), Tap.NONE);
            Network network = profile.network();
            sccp = new Sccp(
                    Stream.of(Domain.values())
                            .map(domain ->
                                    new Route(association, network.rncs().get(0).node(), network.node(domain)))
                            .toList(),
                    new Identities.Range(1, 100),
                    network.sccp(),
                    () -> 0);
            sccp.attach(this);
            sccp.seal(4);
            poll();
            outbox = new Outbox(sccp, network);
            for (Domain domain : List.of(profile.flows().get(0).domain())) {
                outbox.begin().resetAcknowledge().protocolIes().cnDomainIndicator(domain.indicator());
                outbox.sendUnitData(domain.ordinal());
            }
            poll();
        }

        void play(Domain domain, List<Pdu> uplink) {
            int connection = sccp.allocate(domain.ordinal());
            if (uplink.get(0).type() != MessageType.INITIAL_UE_MESSAGE
                    && uplink.get(0).type() != MessageType.RESET) {
                open(connection);
            }
            for (Pdu pdu : uplink) {
                switch (pdu.type()) {
                    case RESET ->
                        sccp.sendUnitData(
                                domain.ordinal(), pdu.octets(), 0, pdu.octets().capacity());
                    case INITIAL_UE_MESSAGE ->
                        sccp.connect(connection, pdu.octets(), 0, pdu.octets().capacity());
                    default ->
                        sccp.send(connection, pdu.octets(), 0, pdu.octets().capacity());
                }
                if (pdu.type() == MessageType.DIRECT_TRANSFER || pdu.type() == MessageType.INITIAL_UE_MESSAGE) {
                    assertNotEquals(NasType.MALFORMED, pdu.nas().type());
                }
                poll();
            }
        }

        private void open(int connection) {
            NasWriter nas = new Uplink().cmServiceRequest(0, Imsi.NONE, 1);
            InitialUeMessageIesEncoder ies =
                    outbox.begin().initialUeMessage().protocolIes().cnDomainIndicator(Domain.CS.indicator());
            ies.lai().plmnIdentity(0).lac(1);
            ies.sai().plmnIdentity(0).lac(1).sac(1);
            ies.nasPdu(nas.buffer(), 0, nas.length())
                    .iuSigConId(1)
                    .globalRncId()
                    .plmnIdentity(0)
                    .rncId(1);
            outbox.connect(connection);
            poll();
        }

        void poll() {
            while (core.poll() + sccp.poll() > 0) {
                Thread.onSpinWait();
            }
        }

        @Override
        public void onUnitData(int route, DirectBuffer buffer, int offset, int length) {
            onData(0, buffer, offset, length);
        }

        @Override
        public void onData(int connection, DirectBuffer buffer, int offset, int length) {
            complaints +=
                    new RanapPduDecoder().wrap(buffer, offset, length).messageType() == MessageType.ERROR_INDICATION
                            ? 1
                            : 0;
        }

        @Override
        public void onDisconnected(int connection, SccpEvent cause) {}
    }
}
