package io.iuload.profile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads {@code network}. The defaults are the test PLMN 001-01 and Osmocom's point codes. */
final class NetworkParser {
    private static final int[] RNC_POINT_CODES = {187, 189};
    private static final int MAX_RNCS = 32;
    private static final List<String> INDICATORS =
            List.of("international", "international-spare", "national", "national-spare");
    private static final List<String> TRAFFIC_MODES = List.of("override", "loadshare", "broadcast");

    private final Set<Integer> pointCodes = new HashSet<>();
    private final Set<Integer> rncIds = new HashSet<>();

    private NetworkParser() {}

    static Network parse(Node node) {
        return new NetworkParser()
                .network(
                        node.options().only("plmn", "cn-id", "indicator", "msc", "sgsn", "rncs", "m3ua", "user-plane"));
    }

    private Network network(Options options) {
        Network.Signalling msc = core(options.get("msc", ""), 185);
        Network.Signalling sgsn = core(options.get("sgsn", ""), 188);
        List<Node> given = options.find("rncs")
                .map(node -> node.items(1, MAX_RNCS))
                .orElse(Collections.nCopies(2, options.node().derive("")));
        List<Network.Rnc> rncs = new ArrayList<>();
        given.forEach(node -> rncs.add(rnc(node.options("point-code"), rncs.size())));
        return new Network(
                plmn(options.get("plmn", "001-01")),
                options.get("cn-id", "1").integer(0, 4095),
                INDICATORS.indexOf(options.get("indicator", "national").word("network indicator", INDICATORS)),
                List.of(msc, sgsn),
                rncs,
                m3ua(options.get("m3ua", "").options()),
                options.flag("user-plane", false));
    }

    private Network.Signalling core(Node node, int pointCode) {
        return signalling(node.options("point-code").only("point-code", "routing-context", "global-title"), pointCode);
    }

    private Network.Rnc rnc(Options options, int index) {
        options.only("id", "point-code", "routing-context", "global-title", "lac", "rac", "sac");
        String number = Integer.toString(index + 1);
        int id = options.get("id", number).integer(0, 4095);
        if (!rncIds.add(id)) {
            throw options.get("id", number).error("two RNCs have the id " + id);
        }
        return new Network.Rnc(
                id,
                signalling(options, RNC_POINT_CODES[Math.min(index, 1)] + Math.max(0, index - 1)),
                options.get("lac", number).integer(0, 65535),
                options.get("rac", number).integer(0, 255),
                options.get("sac", number).integer(0, 65535));
    }

    private Network.Signalling signalling(Options options, int defaultPointCode) {
        Node given = options.get("point-code", Integer.toString(defaultPointCode));
        int pointCode = pointCode(given);
        if (!pointCodes.add(pointCode)) {
            throw given.error("two nodes have the point code " + pointCode);
        }
        Node title = options.get("global-title", "");
        if (!title.text().matches("\\d{0,15}")) {
            throw title.expected("up to 15 digits");
        }
        return new Network.Signalling(pointCode, word(options, "routing-context"), title.text());
    }

    /** ITU's 14 bits, as a number or as 3-8-3. */
    private static int pointCode(Node node) {
        String[] parts = node.text().split("[-.]", -1);
        if (parts.length != 3) {
            return node.integer(0, 16383);
        }
        return node.derive(parts[0]).integer(0, 7) << 11
                | node.derive(parts[1]).integer(0, 255) << 3
                | node.derive(parts[2]).integer(0, 7);
    }

    /** In the order of TS 24.008, where a two-digit MNC has a filler before it. */
    private static int plmn(Node node) {
        if (!node.text().matches("\\d{3}-\\d{2,3}")) {
            throw node.expected("MCC-MNC, such as 001-01");
        }
        String digits = node.text() + "f";
        return Integer.parseInt(
                IntStream.of(1, 0, 6, 2, 5, 4)
                        .mapToObj(at -> digits.substring(at, at + 1))
                        .collect(Collectors.joining()),
                16);
    }

    private static Network.M3uaSettings m3ua(Options options) {
        Network.M3uaSettings settings = new Network.M3uaSettings(
                options.get("role", "auto").oneOf(Network.Role.class),
                options.get("register", "auto").oneOf(Network.Registration.class),
                options.find("traffic-mode")
                        .map(node -> TRAFFIC_MODES.indexOf(node.word("mode", TRAFFIC_MODES)) + 1L)
                        .orElse(Network.ABSENT),
                word(options, "network-appearance"),
                word(options, "asp-id"),
                options.get("heartbeat", "5s").duration());
        options.done();
        return settings;
    }

    private static long word(Options options, String key) {
        return options.find(key).map(node -> node.integer(0L, 0xFFFFFFFFL)).orElse(Network.ABSENT);
    }
}
