package io.iuload.cli;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;

/**
 * A home NodeB for the gateway on loopback, in hex and without our codec. It answers Paging, RAB Assignment and Iu
 * Release, inside RUA (TS 25.468). It needs kernel SCTP.
 */
public final class ScriptedFemtocell {
    private static final HexFormat HEX = HexFormat.of();
    private static final int IUH_PORT = 29169;
    private static final int RUA = 19;

    private static final int CONNECT = 1;
    private static final int DIRECT_TRANSFER = 2;
    private static final int DISCONNECT = 3;
    private static final int RUA_CAUSE = 1;
    private static final int RUA_CONTEXT = 3;
    private static final int RUA_RANAP = 4;
    private static final int RUA_ESTABLISHMENT_CAUSE = 6;
    private static final int RUA_DOMAIN = 7;

    private static final String AREA = "00f1100001";
    private static final String RAB_1_IS_SET_UP =
            "6000002a000001003440230000010033401c600a7c350001c6130117000000000000000000000000004004020000";
    private static final String IU_RELEASE_COMPLETE = "20010003000000";

    private final SctpChannel iuh;
    private final Set<String> paged = new HashSet<>();

    private ScriptedFemtocell(SctpChannel iuh) {
        this.iuh = iuh;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("femtocell started");
        while (true) {
            try (SctpChannel iuh =
                    SctpChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), IUH_PORT), 1, 1)) {
                new ScriptedFemtocell(iuh).serve();
                return;
            } catch (ConnectException e) {
                Thread.sleep(50);
            }
        }
    }

    private void serve() throws IOException {
        ByteBuffer message = ByteBuffer.allocate(4096);
        while (iuh.receive(message.clear(), null, null).bytes() > 0) {
            Map<Integer, String> rua = ies(message.flip());
            if (rua.containsKey(RUA_RANAP)) {
                answer(rua, value(ByteBuffer.wrap(HEX.parseHex(rua.get(RUA_RANAP)))));
            }
        }
    }

    private void answer(Map<Integer, String> rua, String ranap) throws IOException {
        String domain = ie(RUA_DOMAIN, 0, rua.getOrDefault(RUA_DOMAIN, ""));
        String context = ie(RUA_CONTEXT, 0, rua.getOrDefault(RUA_CONTEXT, ""));
        switch (ranap.substring(0, 4)) {
            case "000e" -> answerPaging(ies(ByteBuffer.wrap(HEX.parseHex(ranap))));
            case "0000" -> send(DIRECT_TRANSFER, domain, context, carrying(RAB_1_IS_SET_UP));
            case "0001" -> send(DISCONNECT, domain, context, ie(RUA_CAUSE, 0x40, "00"), carrying(IU_RELEASE_COMPLETE));
            default -> {}
        }
    }

    /** With a Paging Response in CS and a Service Request in PS, each by TMSI (TS 44.018, 9.1.25; TS 24.008, 9.4.20). */
    private void answerPaging(Map<Integer, String> paging) throws IOException {
        String domain = paging.getOrDefault(3, "");
        String tmsi = paging.getOrDefault(64, "").substring(2);
        if (!paged.add(domain + tmsi)) {
            return;
        }
        String context = "%06x".formatted(paged.size());
        boolean cs = domain.equals("00");
        String nas = (cs ? "062700035758a6" : "080c20") + "05f4" + tmsi;
        String initialUeMessage = pdu(
                19,
                ie(3, 0x40, domain),
                ie(15, 0x40, "00" + AREA),
                cs ? "" : ie(55, 0x40, "01"),
                ie(58, 0x40, "00" + AREA + "0001"),
                ie(16, 0x40, withLength(nas)),
                ie(79, 0x40, context),
                ie(86, 0x40, "00f1100017"));
        send(
                CONNECT,
                ie(RUA_DOMAIN, 0, domain),
                ie(RUA_CONTEXT, 0, context),
                ie(RUA_ESTABLISHMENT_CAUSE, 0, "40"),
                carrying(initialUeMessage));
    }

    private void send(int procedure, String... ies) throws IOException {
        iuh.send(
                ByteBuffer.wrap(HEX.parseHex(pdu(procedure, ies))),
                MessageInfo.createOutgoing(null, 0).payloadProtocolID(RUA));
    }

    private static String carrying(String ranap) {
        return ie(RUA_RANAP, 0, withLength(ranap));
    }

    /** An initiating message, which RUA and RANAP lay out alike. Empty IEs are left out. */
    private static String pdu(int procedure, String... ies) {
        int count = 0;
        for (String ie : ies) {
            count += ie.isEmpty() ? 0 : 1;
        }
        return "00%02x40".formatted(procedure) + withLength("00%04x".formatted(count) + String.join("", ies));
    }

    private static String ie(int id, int criticality, String value) {
        return "%04x%02x".formatted(id, criticality) + withLength(value);
    }

    private static String withLength(String value) {
        return "%02x".formatted(value.length() / 2) + value;
    }

    private static Map<Integer, String> ies(ByteBuffer pdu) {
        ByteBuffer message = ByteBuffer.wrap(HEX.parseHex(value(pdu.position(3))));
        Map<Integer, String> ies = new HashMap<>();
        for (int left = message.position(1).getShort(); left > 0; left--) {
            int id = message.getShort();
            message.get();
            ies.put(id, value(message));
        }
        return ies;
    }

    /** Reads a length of one or two octets, and so many octets. */
    private static String value(ByteBuffer buffer) {
        int first = buffer.get() & 0xFF;
        byte[] octets = new byte[first < 0x80 ? first : (first & 0x3F) << 8 | (buffer.get() & 0xFF)];
        buffer.get(octets);
        return HEX.formatHex(octets);
    }
}
