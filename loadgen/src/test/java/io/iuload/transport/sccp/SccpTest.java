package io.iuload.transport.sccp;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.Disconnection;
import io.iuload.transport.TransportUser;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against bytes written out from Q.713, not against our own other end. */
class SccpTest implements Link, TransportUser {
    private static final String CONFIRM = "02010000" + "aabbcc" + "0200";

    private final List<String> sent = new ArrayList<>();
    private final List<String> heard = new ArrayList<>();
    private final M3uaSendBuffer association = new M3uaSendBuffer(this, Tap.NONE);
    private long now;
    private Route route;
    private Sccp sccp;

    @BeforeEach
    void start() {
        start("");
    }

    /** The MSC's SCCP, with one route to the first RNC. */
    private void start(String settings) {
        Network network = Profile.of("p", "flows: {f: {steps: [page]}}\nnetwork: {" + settings + "}")
                .network();
        route = new Route(association, network.msc(), network.rncs().get(0).node());
        sccp = new Sccp(List.of(route), new Identities.Range(1, 1000), 0, network.sccp(), now);
        sccp.attach(this);
        sccp.seal(1);
    }

    @Test
    void unitDataHasBothAddresses() {
        sccp.sendConnectionless(0, octets("c0de"), 0, 2);
        sccp.flush();
        receive("090003070b" + "0443b9008e" + "0443bb008e" + "01ff");
        assertEquals(List.of("098003070b" + "0443bb008e" + "0443b9008e" + "02c0de"), sent);
        assertEquals(List.of("unit ff"), heard);
    }

    @Test
    void shortDataGoesInTheRequestAndLongDataFollowsTheConfirmInSegments() {
        String request = "01010000" + "020206" + "0443bb008e" + "040443b9008e";
        sccp.open(sccp.allocate(0), octets("ab".repeat(300)), 0, 300);
        sccp.flush();
        assertEquals(List.of(request + "00"), sent);
        receive(CONFIRM);
        assertEquals(
                List.of("06aabbcc0101ff" + "ab".repeat(255), "06aabbcc00012d" + "ab".repeat(45)), sent.subList(1, 3));
        assertEquals(1, sccp.counts().sent());
    }

    @Test
    void segmentsAreReassembled() {
        connect();
        receive("06010000" + "0101" + "02aaaa", "06010000" + "0001" + "01bb");
        assertEquals(List.of("data aaaabb"), heard);
    }

    @Test
    void aRefusalDeliversItsDataFirst() {
        sccp.open(sccp.allocate(0), octets("00"), 0, 1);
        sccp.flush();
        receive("03010000" + "0001" + "0f02dead00");
        assertEquals(List.of("data dead", "sccp-refused-end-user-originated"), heard);
        assertEquals(0, sccp.rowsAndTimersInUse());
    }

    @Test
    void aRequestIsRefusedWhenThereIsNoRoom() {
        connect();
        receive("01112233" + "020200" + "0443b9008e");
        assertEquals(List.of("031122330700"), sent);
    }

    @Test
    void aReleaseIsRepeatedUntilItIsCompleted() {
        sccp.release(connect());
        sccp.flush();
        pass(Duration.ofSeconds(25));
        receive("05010000aabbcc");
        assertEquals(Collections.nCopies(3, "04aabbcc0100000300"), sent);
        assertEquals(0, sccp.rowsAndTimersInUse());
    }

    @Test
    void localReferencesComeRoundAtTheEndOfTheirRange() {
        for (int i = 0; i < 2002; i++) {
            String reference = "%06x".formatted(Integer.reverseBytes(1 + i % 1000) >>> 8);
            sccp.open(sccp.allocate(0), octets("00"), 0, 1);
            sccp.flush();
            assertEquals("01" + reference, sent.get(i).substring(0, 8));
            receive("03" + reference + "0000");
        }
        assertEquals(Collections.nCopies(2002, "sccp-refused-end-user-originated"), heard);
    }

    @Test
    void dataForAnEarlierUserOfTheRowIsStray() {
        sccp.release(connect());
        sccp.flush();
        receive("05010000aabbcc");
        sccp.open(sccp.allocate(0), octets("00"), 0, 1);
        sccp.flush();
        receive("02020000aabbcc0200", "06010000000101aa", "06020000000101bb");
        assertEquals(List.of("stray", "data bb"), heard);
    }

    @Test
    void aSilentPeerIsTestedAndThenGivenUp() {
        connect();
        pass(Duration.ofMinutes(21).plusSeconds(5));
        assertEquals(List.of("10aabbcc01000002000000", "10aabbcc01000002000000", "04aabbcc0100000d00"), sent);
        assertEquals(List.of("sccp-connection-inactive"), heard);
    }

    @ParameterizedTest
    @ValueSource(strings = {"06", "060100000001", "06010000000105aa", "0900030709", "02010000aabbcc02010f09aa", "7f"})
    void aMalformedMessageIsReportedAndChangesNothing(String message) {
        connect();
        receive(message);
        assertEquals(List.of("malformed"), heard);
        assertEquals(List.of(), sent);
    }

    @ParameterizedTest
    @CsvSource({"ansi, 05c38e030201, 05c38e060504", "china, 05430302018e, 05430605048e"})
    void addressesOf24BitsAreWrittenAndRead(String format, String ours, String theirs) {
        start("point-code-format: " + format + ", msc: 1-2-3, rncs: [4-5-6]");
        sccp.sendConnectionless(0, octets("c0de"), 0, 2);
        receive("090003080d" + ours + theirs + "01ff", "090003080d" + ours.replace("8e", "06") + theirs + "01ee");
        assertEquals(List.of("098003080d" + theirs + ours + "02c0de"), sent);
        assertEquals(List.of("unit ff"), heard);

        String test = "090003080d" + (ours + theirs).replace("8e", "01") + "06038e03020100";
        assertEquals(List.of("090003080d" + (theirs + ours).replace("8e", "01") + "06018e03020100"), answerTo(test));
    }

    @Test
    void anAnsiGlobalTitleHasNoNatureOfAddress() {
        start("point-code-format: ansi, msc: {global-title: '1212'}, rncs: [{global-title: '12125'}]");
        sccp.sendConnectionless(0, octets("ff"), 0, 1);
        sccp.flush();
        assertEquals(List.of("0980030a10" + "07858e0011212105" + "06858e00122121" + "01ff"), sent);
    }

    @Test
    void longUnitDataIsTakenAndReturnedInItsOwnForm() {
        String data = "2c01" + "ab".repeat(300);
        receive("13000f" + "07000a000d000000" + "0443b9008e" + "0443bb008e" + data);
        assertEquals(List.of("unit " + "ab".repeat(300)), heard);
        assertEquals(
                List.of("14040f" + "07000a000d000000" + "0443bb008e" + "0443b900fe" + "ff00" + "ab".repeat(255)),
                answerTo("13800f" + "07000a000d000000" + "0443b900fe" + "0443bb008e" + data));
        assertEquals(
                List.of("12040f04080c00" + "0443bb008e" + "0443b900fe" + "01ff"),
                answerTo("11800f04080c00" + "0443b900fe" + "0443bb008e" + "01ff"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"01", "8e"})
    void aTestOfEitherSubsystemIsAnsweredAlsoFromATransferPoint(String subsystem) {
        String test = "090003070b" + "0443b90001" + "0443c80001" + "0503" + subsystem + "b90000";
        sccp.onTransfer(association, 200, 185, octets(test), 0, test.length() / 2);
        sccp.flush();
        assertEquals(List.of("090003070b" + "0443c80001" + "0443b90001" + "0501" + subsystem + "b90000"), sent);
        assertEquals(List.of(), heard);
    }

    @Test
    void aTestOfASubsystemThatWeLackGetsNoAnswer() {
        assertEquals(List.of(), answerTo("090003070b" + "0443b90001" + "0443bb0001" + "050306b90000"));
    }

    @Test
    void congestionIsCountedAndChangesNothing() {
        receive("090003070b" + "0443b90001" + "0443bb0001" + "06068ebb000004");
        assertEquals(1, sccp.counts().count(SccpEvent.SUBSYSTEM_CONGESTED));
        assertTrue(sccp.isReachable(0));
    }

    @ParameterizedTest
    @CsvSource({
        "02090000aabbcc0200,     0faabbcc00",
        "10090000aabbcc02000000, 0faabbcc00",
        "04090000aabbcc0000,     05aabbcc090000",
        "05090000aabbcc,         ''",
        "030900000000,           ''",
        "0f09000000,             ''",
        "04010000ddeeff0000,     0fddeeff01",
        "10010000ddeeff02000000, 04ddeeff0100000500 04aabbcc0100000500"
    })
    void aReferenceThatFitsNoConnectionIsAnsweredAsAnnexBSays(String message, String answers) {
        connect();
        assertEquals(answers, String.join(" ", answerTo(message)));
    }

    @ParameterizedTest
    @CsvSource({
        "04010000aabbcc0800, sccp-released-subsystem-failure",
        "04010000aabbcc7700, sccp-released-other-cause",
        "0f01000002,         sccp-error-point-code-mismatch"
    })
    void thePeersCauseIsNamed(String message, String cause) {
        connect();
        receive(message);
        assertEquals(List.of(cause), heard);
    }

    @Test
    void theInactivityTimersAreSettings() {
        start("sccp: {tias: 2s, tiar: 7s}");
        connect();
        pass(Duration.ofSeconds(7));
        assertEquals(Collections.nCopies(3, "10aabbcc01000002000000"), sent);
        pass(Duration.ofSeconds(4));
        assertEquals(List.of("sccp-connection-inactive"), heard);
    }

    private List<String> answerTo(String message) {
        sent.clear();
        receive(message);
        return sent;
    }

    private int connect() {
        int connection = sccp.allocate(0);
        sccp.open(connection, octets("00"), 0, 1);
        sccp.flush();
        receive(CONFIRM);
        sent.clear();
        return connection;
    }

    private void pass(Duration time) {
        for (long end = now + time.toNanos(); now < end; now += 100_000_000) {
            sccp.poll(now);
            sccp.flush();
        }
    }

    private void receive(String... messages) {
        for (String message : messages) {
            sccp.onTransfer(
                    association,
                    route.remotePointCode(),
                    route.localPointCode(),
                    octets(message),
                    0,
                    message.length() / 2);
        }
        sccp.flush();
    }

    private static UnsafeBuffer octets(String hex) {
        return new UnsafeBuffer(HexFormat.of().parseHex(hex));
    }

    private static String hex(DirectBuffer buffer, int offset, int length) {
        byte[] octets = new byte[length];
        buffer.getBytes(offset, octets);
        return HexFormat.of().formatHex(octets);
    }

    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        return sent.add(hex(buffer, offset + M3uaSendBuffer.PAYLOAD, buffer.getShort(offset + 10, BIG_ENDIAN) - 16));
    }

    @Override
    public int poll(Receiver receiver, int limit) {
        return 0;
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        heard.add("unit " + hex(buffer, offset, length));
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        heard.add("data " + hex(buffer, offset, length));
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {
        // The peer's own cause is what has been counted.
        heard.add(SccpEvent.ALL.stream()
                .filter(event -> sccp.counts().count(event) > 0 && event.disconnection() == cause)
                .findFirst()
                .orElseThrow()
                .name());
    }

    @Override
    public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        heard.add("stray");
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        heard.add("malformed");
    }

    @Test
    void aGlobalTitleTakesThePlaceOfThePointCode() {
        start("msc: {global-title: '4912'}, rncs: [{global-title: '49123'}]");
        sccp.sendConnectionless(0, octets("ff"), 0, 1);
        sccp.flush();
        assertEquals(List.of("0980030b12" + "08128e001104942103" + "07128e0012049421" + "01ff"), sent);
    }

    @Test
    void longUnitDataGoesInSegmentsAndComesBackWhole() {
        sccp.sendConnectionless(0, octets("ab".repeat(450)), 0, 450);
        sccp.flush();
        assertEquals(
                List.of("10048200000100", "10040100000100", "10040000000100"),
                sent.stream().map(hex -> hex.substring(hex.length() - 14)).toList());
        receive(sent.toArray(String[]::new));
        receive(sent.get(0), sent.get(2));
        assertEquals(List.of("unit " + "ab".repeat(450)), heard);
    }

    @Test
    void unitDataForAnotherSubsystemIsReturnedIfItAsksToBe() {
        receive(
                "090003070b" + "0443b900fe" + "0443bb008e" + "01ff",
                "098003070b" + "0443b900fe" + "0443bb008e" + "01ff");
        assertEquals(List.of("0a0403070b" + "0443bb008e" + "0443b900fe" + "01ff"), sent);
        assertEquals(List.of(), heard);
    }

    @Test
    void aProhibitedSubsystemIsTestedUntilItIsAllowedAndOursIsAlwaysAllowed() {
        String incoming = "090003070b" + "0443b90001" + "0443bb0001" + "05";
        String outgoing = "090003070b" + "0443bb0001" + "0443b90001" + "05";
        receive(incoming + "028ebb0000");
        sccp.poll(now);
        assertFalse(sccp.isReachable(0));
        receive(incoming + "018ebb0000", incoming + "038eb90000");
        assertTrue(sccp.isReachable(0));
        assertEquals(List.of(outgoing + "038ebb0000", outgoing + "018eb90000"), sent);
    }
}
