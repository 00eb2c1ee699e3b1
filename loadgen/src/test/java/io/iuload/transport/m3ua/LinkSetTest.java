package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.link.Channel;
import io.iuload.transport.link.Endpoint;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.LinkUrl;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against bytes written out from RFC 4666, on a fake clock. */
class LinkSetTest {
    private static final String ASPUP = "0100030100000008";
    private static final String ASPUP_ACK = "0100030400000008";
    private static final String ASPAC_ACK = "0100040300000008";
    private static final String ASPAC = "0100040100000008";
    private static final String UNEXPECTED_MESSAGE = "0100000000000010" + "000c000800000006";
    private static final Set<String> BOTH_ROUTES = Set.of("185>187", "188>187");
    private static final String RNC_187 = "00120008000000bb";

    private final List<ScriptedChannel> peers = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private final List<String> delivered = new ArrayList<>();
    private long now = 1;
    private LinkSet links;

    /** The routes that SCCP has been told are available, each as "our point code>the peer's". */
    private final Set<String> available = new TreeSet<>();

    private final Link.Receiver sccp = (buffer, offset, length) -> {
        String route = buffer.getInt(offset + 16, BIG_ENDIAN) + ">" + buffer.getInt(offset + 12, BIG_ENDIAN);
        if (!M3uaSendBuffer.isRouteStatus(buffer, offset)) {
            delivered.add(ScriptedChannel.hex(buffer, offset, length));
        } else if (buffer.getByte(offset + M3uaSendBuffer.PAYLOAD) == RouteStatus.AVAILABLE.ordinal()) {
            available.add(route);
        } else {
            available.remove(route);
        }
    };

    @Test
    void anAspComesUpWithItsSettingsAndKeepsDataOffStreamZero() {
        start(
                "msc: {routing-context: 7}, indicator: international, m3ua: {asp-id: 9, traffic-mode: loadshare, network-appearance: 3}",
                1);
        assertEquals(
                List.of("0:01000401" + "00000018" + "000b000800000002" + "0006000800000007"), answer(0, ASPUP_ACK));
        assertEquals(Set.of(), available);
        answer(0, ASPAC_ACK);

        assertEquals(
                List.of("3:010001010000002c" + "0200000800000003" + "0006000800000007"
                        + "02100011000000b9000000bb03000006ff000000"),
                send(6, 0));
    }

    @Test
    void anAspWithoutContextsRegistersEachPointCodeAndDeregistersAsItLeaves() {
        start("", 1);
        assertEquals(
                List.of("0:010009010000001c" + "02070014" + "020a000800000001" + "020b0008000000b9"),
                answer(0, ASPUP_ACK));
        answer(0, registered(1, 0x21));
        assertEquals(List.of("0:0100040100000014" + "0006000c0000002100000022"), answer(0, registered(2, 0x22)));
        links.close();
        assertEquals(
                List.of("0:01000401", "0:01000402", "0:01000903", "0:01000302"),
                peers.get(0).sent.stream().map(hex -> hex.substring(0, 10)).toList());
    }

    @Test
    void aPeerThatTakesNoRegistrationIsUsedWithoutOne() {
        start("", 1);
        answer(0, ASPUP_ACK);
        assertEquals(List.of("0:0100040100000008"), answer(0, "0100000000000010" + "000c000800000003"));
    }

    @Test
    void aGatewayAcknowledgesNotifiesAndRefusesWhatItShould() {
        start("rncs: [{routing-context: 5}], m3ua: {role: gateway}", 1);
        String data = "0100010100000024" + "0006000800000005" + "02100011000000bb000000b903020000ff000000";
        assertEquals(List.of("0:" + ASPUP_ACK, "0:0100000100000010000d000800010002"), answer(0, ASPUP));
        assertEquals(List.of("0:0100000000000010000c000800000006"), answer(0, data));
        assertEquals(
                List.of("0:0100000000000018000c0008000000190006000800000006"),
                answer(0, "01000401000000100006000800000006"));
        assertEquals(
                "0:01000403000000100006000800000005",
                answer(0, "01000401000000100006000800000005").get(0));
        answer(0, data);
        assertEquals(List.of("010001010000001c" + "02100011000000bb000000b903020000ff000000"), delivered);
        assertEquals(List.of("0:01000306000000100009000601020000"), answer(0, "01000303000000100009000601020000"));
        assertEquals(List.of("0:010002020000001000120008000000b9"), answer(0, "010002030000001000120008000000b9"));
        assertEquals(List.of("0:0100000000000010000c000800000003"), answer(0, "0100070100000008"));
    }

    @Test
    void anIpspBothAsksAndAnswers() {
        start("m3ua: {role: ipsp, register: false}", 1);
        assertEquals(List.of("0:" + ASPUP), peers.get(0).sent);
        assertEquals("0:" + ASPUP_ACK, answer(0, ASPUP).get(0));
    }

    @Test
    void anUnavailableDestinationIsAuditedUntilItIsBack() {
        activate(1);
        answer(0, "0100020100000010" + RNC_187);
        assertEquals(Set.of(), available);
        assertTrue(links.diagnosis(185, 187).orElseThrow().contains("point code: 187"));
        pass(Duration.ofMillis(1100));
        assertEquals(List.of("0:0100020300000010" + RNC_187), peers.get(0).sent);
        answer(0, "0100020200000010" + RNC_187);
        assertEquals(BOTH_ROUTES, available);
    }

    @Test
    void congestionHoldsTrafficBackForAMoment() {
        activate(1);
        answer(0, "0100020400000010" + RNC_187);
        assertEquals(List.of(), send(0, 0));
        pass(Duration.ofMillis(110));
        assertEquals(1, send(0, 0).size());
    }

    @Test
    void loadIsSharedBySlsAndFailsOver() {
        activate(2);
        assertEquals(
                List.of(1, 0, 1),
                List.of(send(4, 0).size(), send(5, 0).size(), send(5, 1).size()));
        peers.get(1).close();
        pass(Duration.ofMillis(10));
        assertEquals(1, send(5, 0).size());
    }

    @Test
    void aSilentPeerIsDroppedAndConnectedToAgain() {
        activate(1);
        pass(Duration.ofSeconds(16));
        assertEquals(
                2,
                peers.get(0).sent.stream()
                        .filter(hex -> hex.startsWith("0:01000303"))
                        .count());
        assertEquals(List.of("active", "lost: no answer to heartbeats"), events);
        assertEquals(List.of("0:" + ASPUP), peers.get(1).sent);
        assertTrue(links.diagnosis(185, 187).orElseThrow().contains("ASP: no answer to ASP Up"));
    }

    @Test
    void aRefusedContextIsNamedAsTheCause() {
        start("msc: {routing-context: 7}", 1);
        answer(0, ASPUP_ACK);
        answer(0, "0100000000000010" + "000c000800000019");
        assertTrue(links.diagnosis(185, 187)
                .orElseThrow()
                .contains("routing context: the peer reports an error: no such routing context"));
    }

    @Property(seed = "1", tries = 200)
    void garbageIsSurvived(@ForAll long seed) {
        LinkSetTest test = new LinkSetTest();
        test.activate(1);
        Random random = new Random(seed);
        int[] tags = {0x6, 0x9, 0xC, 0xD, 0x12, 0x207, 0x208, 0x20B, 0x210};
        for (int i = 0; i < 50; i++) {
            ByteBuffer message = ByteBuffer.allocate(40)
                    .putShort((short) 0x100)
                    .put((byte) random.nextInt(10))
                    .put((byte) random.nextInt(7))
                    .putInt(40);
            while (message.hasRemaining()) {
                message.putShort((short) tags[random.nextInt(tags.length)]).putShort((short) random.nextInt(40));
            }
            test.answer(0, HexFormat.of().formatHex(message.array(), 0, 1 + random.nextInt(40)));
        }
        assertEquals(List.of("0:0100030600000008"), test.answer(0, "0100030300000008"));
    }

    private void start(String network, int associations) {
        start(network, Collections.nCopies(associations, ""));
    }

    /** Takes the options of each link's URL. */
    private void start(String network, List<String> options) {
        Network parsed = Profile.of("p", "flows: {f: {steps: [page]}}\nnetwork: {" + network + "}")
                .network();
        links = new LinkSet(
                parsed, parsed.corePointCodes(), new int[] {187}, () -> now, (link, event) -> events.add(event));
        for (int i = 0; i < options.size(); i++) {
            links.add(
                    LinkUrl.parse("tcp://127.0.0.1:" + (1 + i) + options.get(i), false),
                    new Endpoint() {
                        @Override
                        public Channel open() {
                            peers.add(new ScriptedChannel());
                            return peers.get(peers.size() - 1);
                        }
                    },
                    () -> Tap.NONE);
        }
        pass(Duration.ofMillis(20));
    }

    private void activate(int associations) {
        start("m3ua: {register: false}", associations);
        for (int peer = 0; peer < associations; peer++) {
            answer(peer, ASPUP_ACK);
            answer(peer, ASPAC_ACK);
        }
    }

    private static String registered(int key, int context) {
        return "0100090200000024" + "0208001c" + "020a0008%08x".formatted(key) + "0212000800000000"
                + "00060008%08x".formatted(context);
    }

    /** Returns what we send in reply. */
    private List<String> answer(int peer, String hex) {
        peers.get(peer).sent.clear();
        peers.get(peer).coming.add(hex);
        pass(Duration.ofMillis(10));
        return List.copyOf(peers.get(peer).sent);
    }

    /** Returns what that peer got of it. */
    private List<String> send(int sls, int peer) {
        return send(185, sls, peer);
    }

    private List<String> send(int opc, int sls, int peer) {
        peers.get(peer).sent.clear();
        M3uaSendBuffer association = new M3uaSendBuffer(links, Tap.NONE);
        association.outgoing().putByte(association.nextPayload(), (byte) -1);
        association.send(opc, 187, sls, 1);
        association.flush();
        return peers.get(peer).sent;
    }

    private void pass(Duration time) {
        for (long end = now + time.toNanos(); now < end; now += 10_000_000) {
            links.poll(sccp, 10);
        }
    }

    @Test
    void aFailedLinkMovesOnlyItsOwnConnections() {
        activate(3);
        assertEquals(1, send(3, 0).size());
        peers.get(0).close();
        pass(Duration.ofMillis(10));
        assertEquals(
                List.of(1, 1, 1),
                List.of(send(3, 1).size(), send(4, 1).size(), send(5, 2).size()));
    }

    @Test
    void anAspThatThePeerNoLongerKnowsComesUpAgain() {
        activate(1);
        assertEquals(List.of("0:" + ASPAC), answer(0, UNEXPECTED_MESSAGE));
        answer(0, UNEXPECTED_MESSAGE);
        pass(Duration.ofSeconds(2));
        assertEquals(List.of("0:" + ASPUP), peers.get(0).sent);
        assertEquals(Set.of(), available);
    }

    @Test
    void oneUnexpectedMessageErrorFromAHealthyPeerIsNoRestart() {
        activate(1);
        answer(0, UNEXPECTED_MESSAGE);
        answer(0, ASPAC_ACK);
        pass(Duration.ofSeconds(4));
        assertEquals(List.of(), peers.get(0).sent);
        assertEquals(BOTH_ROUTES, available);
    }

    @Test
    void aPeerThatSendsAspUpAgainHasRestartedAndWeActivateAgain() {
        activate(1);
        assertTrue(answer(0, ASPUP).containsAll(List.of("0:" + ASPUP_ACK, "0:" + ASPUP)));
        assertEquals(Set.of(), available);
        assertEquals(List.of("0:" + ASPAC), answer(0, ASPUP_ACK));
        answer(0, ASPAC_ACK);
        pass(Duration.ofMillis(1100));
        assertEquals(BOTH_ROUTES, available);
    }

    @Test
    void aRestartOfTheAssociationRegistersTheKeysAgain() {
        start("", 1);
        Stream.of(ASPUP_ACK, registered(1, 0x21), registered(2, 0x22), ASPAC_ACK)
                .forEach(hex -> answer(0, hex));
        peers.get(0).restarts++;
        assertEquals("0:" + ASPUP, answer(0, "0100030300000008").get(0));
        assertEquals(Set.of(), available);
        assertTrue(answer(0, ASPUP_ACK).get(0).startsWith("0:01000901"));
    }

    @Test
    void inDoubleExchangeDataWaitsForThePeerAndCarriesItsContext() {
        start("msc: {routing-context: 7}, sgsn: {routing-context: 7}, m3ua: {role: ipsp}", 1);
        Stream.of(ASPUP_ACK, ASPAC_ACK, ASPUP).forEach(hex -> answer(0, hex));
        assertEquals(Set.of(), available);
        answer(0, activeFor(5));
        assertEquals(List.of(5, 5), List.of(contextOfData(185), contextOfData(188)));
    }

    @Test
    void anIpspWhosePeerOnlyAcknowledgesUsesItsOwnContext() {
        start("msc: {routing-context: 7}, m3ua: {role: ipsp}", 1);
        Stream.of(ASPUP_ACK, ASPAC_ACK).forEach(hex -> answer(0, hex));
        pass(Duration.ofMillis(1100));
        assertEquals(7, contextOfData(185));
    }

    @Test
    void aGatewayGivesEachDomainItsContextAndASecondAspActiveAddsToTheFirst() {
        start("msc: {routing-context: 10}, sgsn: {routing-context: 20}, m3ua: {role: gateway}", 1);
        answer(0, ASPUP);
        answer(0, activeFor(20));
        assertEquals(Set.of("188>187"), available);
        answer(0, activeFor(10));
        assertEquals(List.of(10, 20), List.of(contextOfData(185), contextOfData(188)));
        answer(0, "0100040200000010" + "0006000800000014");
        assertEquals(Set.of("185>187"), available);
    }

    @Test
    void aGatewayThatIsToldNoContextsLearnsThemFromThePeersData() {
        start("m3ua: {role: gateway}", 1);
        Stream.of(ASPUP, activeFor(20), activeFor(10)).forEach(hex -> answer(0, hex));
        answer(0, "0100010100000024" + "000600080000000a" + "02100011000000bb000000b903020000ff000000");
        answer(0, "0100010100000024" + "0006000800000014" + "02100011000000bb000000bc03020000ff000000");
        assertEquals(List.of(10, 20), List.of(contextOfData(185), contextOfData(188)));
    }

    @Test
    void theAnswerToAnAuditEchoesItsAppearanceAndContext() {
        start("m3ua: {role: gateway}", 1);
        String echoed = "0200000800000003" + "0006000800000005" + "00120008000000b9";
        assertEquals(List.of("0:0100020200000020" + echoed), answer(0, "0100020300000020" + echoed));
    }

    @Test
    void eachDomainKeepsToItsOwnAssociationAndContext() {
        start("msc: {routing-context: 10}, sgsn: {routing-context: 20}", List.of("?domain=cs", "?domain=ps"));
        assertEquals(List.of("0:" + activeFor(10)), answer(0, ASPUP_ACK));
        assertEquals(List.of("0:" + activeFor(20)), answer(1, ASPUP_ACK));
        answer(0, ASPAC_ACK);
        assertEquals(Set.of("185>187"), available);
        assertTrue(links.diagnosis(188, 187).orElseThrow().startsWith("tcp://127.0.0.1:2?domain=ps: ASP: no answer"));
        answer(1, ASPAC_ACK);
        for (int sls = 0; sls < 16; sls++) {
            assertEquals(
                    List.of(1, 1),
                    List.of(send(185, sls, 0).size(), send(188, sls, 1).size()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "16, Missing Parameter in ASP Active; set routing-context",
        "19, network.m3ua.register",
        "1a, No Configured AS for ASP",
        "05, network.m3ua.traffic-mode"
    })
    void anErrorIsNamedWithTheSettingToLookAt(String code, String advice) {
        start("m3ua: {register: false}", 1);
        answer(0, ASPUP_ACK);
        answer(0, "0100000000000010" + "000c0008000000" + code);
        assertTrue(links.diagnosis(185, 187).orElseThrow().contains(advice), events::toString);
    }

    @Test
    void managementThatAFullChannelRefusesGoesLater() {
        activate(1);
        peers.get(0).full = true;
        answer(0, "0100030300000008");
        peers.get(0).full = false;
        pass(Duration.ofMillis(10));
        assertEquals(List.of("0:0100030600000008"), peers.get(0).sent);
    }

    @Test
    void dataForWhichThereIsNoAssociationIsCounted() {
        start("", 1);
        assertEquals(List.of(), send(0, 0));
        assertEquals(1, links.discarded());
    }

    private static String activeFor(int context) {
        return "0100040100000010" + "00060008%08x".formatted(context);
    }

    private int contextOfData(int opc) {
        String data = send(opc, 0, 0).get(0);
        assertEquals("00060008", data.substring(18, 26), data);
        return Integer.parseInt(data.substring(26, 34), 16);
    }

    @Test
    void aFloodOfRoutingKeysGetsAShortAnswer() {
        start("m3ua: {role: gateway}", 1);
        assertTrue(answer(0, "01000901%08x".formatted(8 + 4 * 1000) + "02070004".repeat(1000))
                        .get(0)
                        .length()
                < 4096);
    }
}
