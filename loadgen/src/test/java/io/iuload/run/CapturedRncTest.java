package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.LabCaptures;
import io.iuload.SharedCaptures;
import io.iuload.capture.CaptureReader;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.nas.Aka;
import io.iuload.nas.Milenage;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import java.io.IOException;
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
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The core is fed what other people's RNCs have sent, each PDU at a step that waits for one like it. */
class CapturedRncTest {
    private static final String CM_SERVICE_REQUEST = "052471035758a605f400000001";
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

    /** Each connection, and each connectionless PDU on its own. */
    private static Collection<List<Pdu>> read(Path file) throws IOException {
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
                                                    && pdu.connection().isStartMissing()));
                        },
                        CaptureReader.Progress.NONE)
                .read(List.of(file));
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
            """)
    void acceptsEveryPduOfTheRnc(String file, int expected, String trueViolations) throws IOException {
        assertAccepts(SharedCaptures.need(file), expected, trueViolations);
    }

    @Test
    void acceptsEveryPduOfTheLabsScriptedRnc() throws IOException {
        assertAccepts(LabCaptures.IU_CS, 29, "");
        assertAccepts(LabCaptures.IU_PS, 14, "");
    }

    private static void assertAccepts(Path file, int expected, String trueViolations) throws IOException {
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
        ScriptedRnc rnc = new ScriptedRnc(
                "flows: {f: {domain: " + domain + ", steps: [" + steps.replaceFirst("iu-release, await.*", "iu-release")
                        + "]}}\nnetwork: {rncs: [187]}\nreactions: {iu-release-request: ignore}");
        if (paged) {
            rnc.arrive();
        }
        if (!opens && first.type() != MessageType.RESET) {
            rnc.open(domain, CM_SERVICE_REQUEST);
        }
        uplink.forEach(pdu -> play(rnc, domain, pdu));
        Interval seen = rnc.seen();
        assertEquals(
                List.of(0L, 0L, false),
                List.of(seen.count(Count.UNEXPECTED), seen.count(Count.FAILED), rnc.has(MessageType.ERROR_INDICATION)),
                steps);
        assertEquals(steps.contains("iu-release,") ? 1 : 0, seen.count(Count.SUCCEEDED), steps);
        return rnc.violations();
    }

    private static void play(ScriptedRnc rnc, Domain domain, Pdu pdu) {
        switch (pdu.type()) {
            case RESET -> rnc.sendUnitData(domain, pdu.octets());
            case INITIAL_UE_MESSAGE -> rnc.connect(domain, pdu.octets());
            default -> rnc.send(domain, pdu.octets());
        }
        if (pdu.type() == MessageType.DIRECT_TRANSFER || pdu.type() == MessageType.INITIAL_UE_MESSAGE) {
            assertNotEquals(NasType.MALFORMED, pdu.nas().type());
        }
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
    @CsvSource({"iu-cs.pcap, 4", "iu-ps.pcap, 1"})
    void agreesWithOsmocomOnChallengesResponsesAndKeys(String file, int expected) throws IOException {
        HexFormat hex = HexFormat.of();
        Milenage.Key key = new Milenage.Key(
                hex.parseHex("000102030405060708090a0b0c0d0e0f"),
                hex.parseHex("101112131415161718191a1b1c1d1e1f"),
                false);
        Aka aka = new Aka();
        int responses = 0;
        for (Pdu pdu : read(LabCaptures.DIRECTORY.resolve(file)).stream()
                .flatMap(List::stream)
                .toList()) {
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
}
