package io.iuload.run;

import static io.iuload.run.SigtranPeer.MSC;
import static io.iuload.run.SigtranPeer.RNC;
import static io.iuload.run.SigtranPeer.SGSN;
import static io.iuload.run.SigtranPeer.withLength;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Area;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.results.tally.Tally;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Start-up and connections against an RNC that is bytes written from RFC 4666, Q.713 and TS 25.413. */
class IndependentRncTest {
    private static final String RANAP = "8e";
    private static final String MANAGEMENT = "01";
    private static final String GLOBAL_RNC_ID = "0056400500f1100001";
    private static final String GLOBAL_CN_ID_7 = "0060400500f1100007";
    private static final String IU_RELEASE_COMPLETE = "20010003000000";
    private static final String SERVICE_REQUEST = "052401035758a605f400000001";
    private static final String ONE_FLOW = "\nload: {flows: 1, rate: 1/s}";
    private static final String PAGE = "flows: {f: {steps: [page]}}" + ONE_FLOW;
    private static final String RELOCATE = "flows: {f: {steps: [relocate-in: amr-12.2]}}" + ONE_FLOW;
    private static final Duration MOMENT = Duration.ofMillis(100);

    /** By the RNC's reference for the same connection. */
    private final Map<String, String> coreReferences = new HashMap<>();

    private SigtranPeer peer;

    @Test
    void onlyTheDomainInUseIsAnnouncedAndReset() {
        start("flows: {f: {domain: ps, steps: [page]}}" + ONE_FLOW, "");
        assertEquals(
                List.of("188:0101bc0000", "188:018ebc0000", "188:0009000d00000200044001400003000180"),
                peer.unitDataSent());
        acknowledgeReset(SGSN);
        assertTrue(peer.control.hasStarted());
    }

    @Test
    void anRncMayTakeTenSecondsToAcknowledgeAndIsNotResetAgainMeanwhile() {
        start(PAGE, "").pass(Duration.ofSeconds(10));
        assertEquals(1, resets());
        acknowledgeReset(MSC);
        assertTrue(peer.control.hasStarted());
    }

    @Test
    void theRncAndDomainThatDidNotAcknowledgeAreNamed() {
        start("flows: {f: {steps: [page, page: ps]}}" + ONE_FLOW, "");
        acknowledgeReset(MSC);
        peer.finish();
        assertTrue(
                failure().startsWith("Reset: no acknowledge from RNC 1 at point code 187 in the PS domain; check"),
                failure());
    }

    @Test
    void anAcknowledgeFromAnUnlistedPointCodeIsNamedAndIsNoViolation() {
        start(PAGE, "");
        peer.sccp(200, MSC, "090003070b" + "0443b9008e" + "0443c8008e" + withLength(resetAcknowledge(MSC)));
        assertEquals(Map.of(), peer.finish().violations());
        assertTrue(failure().endsWith("from point code 200, which is not in network"), failure());
    }

    @Test
    void aResetThatComesBackSaysWhy() {
        start(PAGE, "");
        peer.sccp(RNC, MSC, "0a0403070b" + "0443b9008e" + "0443bb008e" + "020009");
        peer.finish();
        assertTrue(failure().contains("(UDTS): unequipped user; check that RANAP, subsystem 142,"), failure());
    }

    @Test
    void aResetThatCrossesOursStartsTheRouteAndTheLateAcknowledgeIsExpected() {
        start(PAGE, "");
        peer.unitData(MSC, RANAP, reset());
        assertTrue(peer.pass(MOMENT).control.hasStarted());
        acknowledgeReset(MSC);
        assertEquals(0, peer.finish().count(Count.UNEXPECTED));
    }

    @Test
    void aUeThatCallsBetweenTheTwoAcknowledgesIsServed() {
        start(
                "flows: {cs: {steps: [initial-ue, iu-release]}, ps: {domain: ps, steps: [initial-ue]}}\nload: {for: 1s}",
                "");
        acknowledgeReset(MSC);
        peer.script = this::completeReleases;

        peer.sccp(
                RNC,
                MSC,
                "01aabbcc020206" + "0443b9008e" + "0f" + withLength(initialUeMessage(SERVICE_REQUEST, 1)) + "00");
        peer.pass(MOMENT);
        acknowledgeReset(SGSN);
        Tally total = peer.finish();
        assertEquals(List.of(1L, 0L), List.of(total.count(Count.SUCCEEDED), total.count(Count.FAILED)));
    }

    @Test
    void afterDupuTheSubsystemIsTestedAndAnSsaRestoresThePeer() {
        startUp("flows: {f: {steps: [hold: 1s]}}\nload: {rate: 1/s, for: 60s}", "");
        peer.m3ua("0205", "00120008000000bb" + "0204000800000003");
        assertEquals(
                List.of("185:0301bb0000", "188:0301bb0000"), peer.pass(MOMENT).unitDataSent());
        peer.unitData(MSC, MANAGEMENT, "0101bb0000");
        peer.pass(MOMENT);
        assertEquals(1, resets());
    }

    @Test
    void aPeerThatRestartsOnItsAssociationIsActivatedAndResetAgain() {
        startUp("flows: {f: {steps: [hold: 1s]}}\nload: {rate: 1/s, for: 60s}", "");
        peer.m3ua("0301", "");
        peer.pass(Duration.ofMillis(1200));
        assertEquals(1, resets());
    }

    @Test
    void aConnectionThatIsNeverConfirmedIsNoRanapTimeout() {
        Tally total = startUp(RELOCATE, "").finish();
        assertEquals(
                Map.of("connection-not-confirmed", 1L), total.flowFailures().asMap());
        assertEquals(0, total.procedures().get("relocation-resource-allocation").count(Outcome.TIMED_OUT));
    }

    @Test
    void aRefusalIsCountedAndExplainedByItsCause() {
        start(RELOCATE, "").script = message -> {
            if (message.sccp().startsWith("01")) {
                peer.sccp(RNC, MSC, "03" + message.sccp().substring(2, 8) + "1300");
            }
        };
        acknowledgeReset(MSC);
        Tally total = peer.finish();
        assertEquals(Map.of("connection-refused", 1L), total.flowFailures().asMap());
        assertEquals(1, total.events().get("sccp-refused-unequipped-user"));
        assertTrue(
                peer.events.stream()
                        .anyMatch(event ->
                                event.startsWith("point code 187 refused a connection (CREF): unequipped user; check")),
                peer.events::toString);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void everyPagingIsAnsweredThoughItsConnectionRequestIsEmpty(int workers) {
        peer = new SigtranPeer(
                "flows: {f: {steps: [page, hold: 50ms, iu-release]}}\nload: {flows: 60, rate: 100/s}", "", workers);
        Deque<String> paged = new ArrayDeque<>();
        int[] connections = {0};
        peer.script = message -> {
            String sccp = message.sccp();
            if (sccp.startsWith("09") && sccp.startsWith("000e", 32)) {
                paged.add(sccp.replaceFirst(".*0017400950(.{16}).*", "$1"));
                // Two in turn go to the same worker, so that it is the right one for some UEs only.
                peer.sccp(
                        RNC, MSC, "01%02x%02x00020200".formatted(++connections[0] / 2, connections[0]) + "0443b9008e");
            } else if (sccp.startsWith("02")) {
                String initial = initialUeMessage("062700035758a608" + mobileIdentity(paged.remove()), connections[0]);
                peer.sccp(RNC, MSC, "06" + sccp.substring(8, 14) + "0101" + withLength(initial.substring(0, 20)));
                peer.sccp(RNC, MSC, "06" + sccp.substring(8, 14) + "0001" + withLength(initial.substring(20)));
            }
            completeReleases(message);
        };
        peer.pass(MOMENT);
        acknowledgeReset(MSC);
        Tally total = peer.finish();
        assertEquals(
                List.of(60L, 0L, 1 + 2 * 60L),
                List.of(total.count(Count.SUCCEEDED), total.count(Count.UNEXPECTED), total.count(Count.RECEIVED)));
        assertEquals(0, peer.held());
    }

    @Test
    void aCoreWithACnIdNamesItselfInEveryMessageThatCanCarryIt() {
        startUp("flows: {f: {steps: [overload, page: {wait: false}]}}" + ONE_FLOW, "cn-id: 7", false);
        peer.unitData(MSC, RANAP, reset());
        peer.unitData(
                MSC,
                RANAP,
                "001b00"
                        + withLength("000004" + "0003400100" + "0004400140" + "004d40"
                                + withLength("000001" + "004e000400000001") + GLOBAL_RNC_ID));
        peer.unitData(MSC, RANAP, "ff");
        List<String> ranap = peer.pass(Duration.ofSeconds(1)).unitDataSent().stream()
                .filter(data -> !data.startsWith("185:01"))
                .toList();
        assertEquals(
                Set.of("0009", "0015", "000e", "2009", "201b", "0016"),
                ranap.stream().map(data -> data.substring(4, 8)).collect(Collectors.toSet()));
        assertEquals(
                List.of(),
                ranap.stream().filter(data -> !data.endsWith(GLOBAL_CN_ID_7)).toList());
    }

    @ParameterizedTest
    @CsvSource({"ranap, 132006", "nas, 130062"})
    void anMncOfThreeDigitsHasRanapsOrderUnlessThePeerWantsTheOther(String order, String octets) {
        startUp(PAGE, "plmn: 310-260, mnc-order: " + order).pass(Duration.ofSeconds(1));
        assertTrue(peer.unitDataSent().get(0).contains("0015400600" + octets + "0001"), peer.unitDataSent()::toString);
        assertEquals(
                0x130062,
                Area.of(Profile.of("p", PAGE + "\nnetwork: {plmn: 310-260}").network())[0].plmn());
    }

    @ParameterizedTest
    @CsvSource({"nsap, 350001c612000100000000000000000000000000", "short-nsap, 350001c6120001", "ip, c6120001"})
    void theTransportAddressHasTheFormThatTheProfileGives(String form, String address) {
        Lab.cs("page, rab-setup: amr-12.2", "network: {transport-address: {cs: " + form + "}}")
                .passes()
                .says(MessageType.RAB_ASSIGNMENT_REQUEST, "value:" + address + ",length:" + 4 * address.length());
    }

    @Test
    void aResetResourceForARangeEndsEachConnectionInItAndIsEchoed() {
        startUp("flows: {cs: {steps: [initial-ue, hold: 2s]}}\nload: {for: 1s}", "").script = this::completeReleases;
        for (int id = 1; id <= 4; id++) {
            peer.sccp(
                    RNC,
                    MSC,
                    "01%06x020206".formatted(id) + "0443b9008e" + "0f"
                            + withLength(initialUeMessage(SERVICE_REQUEST, id)) + "00");
        }
        String item = "004e00" + withLength("40000002" + "0000" + "011a0003000003");
        peer.unitData(
                MSC,
                RANAP,
                "001b00"
                        + withLength("000004" + "0003400100" + "0004400140" + "004d40" + withLength("000001" + item)
                                + GLOBAL_RNC_ID));
        Tally total = peer.finish();
        assertEquals(
                List.of(2L, 2L),
                List.of(total.count(Count.SUCCEEDED), total.flowFailures().get("reset-resource")));
        assertTrue(
                peer.unitDataSent().get(0).endsWith("40000002" + "0000" + "011a4003000003"),
                peer.unitDataSent()::toString);
    }

    @Test
    void unexpectedMessagesAreCountedByTypeAndReason() {
        startUp(PAGE, "");
        acknowledgeReset(MSC);
        peer.sccp(RNC, MSC, "06aabbcc0001" + withLength(IU_RELEASE_COMPLETE));
        Tally total = peer.finish();
        assertEquals(
                "{Iu-ReleaseComplete=unknown-connection 1, ResetAcknowledge=not-awaited 1}",
                total.unexpected().toString());
    }

    private SigtranPeer start(String yaml, String network) {
        peer = new SigtranPeer(yaml, network, 1);
        return peer.pass(MOMENT);
    }

    private SigtranPeer startUp(String yaml, String network) {
        return startUp(yaml, network, true);
    }

    private SigtranPeer startUp(String yaml, String network, boolean forgetsStartUp) {
        start(yaml, network);
        if (forgetsStartUp) {
            peer.sent.clear();
        }
        acknowledgeReset(MSC);
        return peer;
    }

    private void acknowledgeReset(int node) {
        peer.unitData(node, RANAP, resetAcknowledge(node));
        peer.pass(MOMENT);
    }

    private long resets() {
        return peer.unitDataSent().stream()
                .filter(data -> data.startsWith("0009", 4))
                .count();
    }

    private String failure() {
        return peer.control.startFailure().orElseThrow();
    }

    /** Answers Iu Release Command and RLSD, on connections that the core has confirmed. */
    private void completeReleases(SigtranPeer.Sent message) {
        String sccp = message.sccp();
        String ours = sccp.substring(2, 8);
        if (sccp.startsWith("02")) {
            coreReferences.put(ours, sccp.substring(8, 14));
        } else if (sccp.startsWith("06") && sccp.startsWith("0001", 14)) {
            peer.sccp(RNC, MSC, "06" + coreReferences.get(ours) + "0001" + withLength(IU_RELEASE_COMPLETE));
        } else if (sccp.startsWith("04")) {
            assertEquals(coreReferences.get(ours), sccp.substring(8, 14));
            peer.sccp(RNC, MSC, "05" + coreReferences.get(ours) + ours);
        }
    }

    private static String reset() {
        return "000900" + withLength("000003" + "0004400140" + "0003000100" + GLOBAL_RNC_ID);
    }

    private static String resetAcknowledge(int node) {
        return "200900" + withLength("000002" + "00030001" + (node == MSC ? "00" : "80") + GLOBAL_RNC_ID);
    }

    private static String initialUeMessage(String nas, int connectionId) {
        return "001340"
                + withLength("000006" + "0003400100" + "000f40060000f1100001" + "003a40080000f11000010001" + "001040"
                        + withLength(withLength(nas)) + "004f4003%06x".formatted(connectionId) + GLOBAL_RNC_ID);
    }

    /** From RANAP's form of an IMSI of 15 digits to that of NAS, which starts half an octet later. */
    private static String mobileIdentity(String tbcd) {
        String swap = "(.)(.)";
        return ("9" + tbcd.replaceAll(swap, "$2$1").substring(0, 15)).replaceAll(swap, "$2$1");
    }
}
