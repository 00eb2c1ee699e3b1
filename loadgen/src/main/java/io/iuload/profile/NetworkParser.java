package io.iuload.profile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads {@code network}. The defaults are the test PLMN 001-01 and Osmocom's point codes. */
final class NetworkParser {
    private static final int[] RNC_POINT_CODES = {187, 189};
    private static final int MAX_RNCS = 32;
    private static final int MAX_CELL_ID = 65535;
    private static final List<String> INDICATORS =
            List.of("international", "international-spare", "national", "national-spare");
    private static final List<String> TRAFFIC_MODES = List.of("override", "loadshare", "broadcast");

    private final Set<Integer> pointCodes = new HashSet<>();
    private final Set<Integer> rncIds = new HashSet<>();

    private final PointCodeFormat format;

    private NetworkParser(PointCodeFormat format) {
        this.format = format;
    }

    static Network parse(YamlNode node) {
        return parse(node, false);
    }

    /** One of several cores sends its Global CN-ID unless it is told not to, and so does one that is given a CN-ID. */
    static Network parse(YamlNode node, boolean oneOfSeveralCores) {
        Options options = node.options()
                .only(
                        "plmn",
                        "mnc-order",
                        "cn-id",
                        "global-cn-id",
                        "indicator",
                        "point-code-format",
                        "msc",
                        "sgsn",
                        "rncs",
                        "m3ua",
                        "sccp",
                        "transport-address",
                        "user-plane");
        return new NetworkParser(options.get("point-code-format", "itu").oneOf(PointCodeFormat.class))
                .network(options, oneOfSeveralCores);
    }

    private Network network(Options options, boolean oneOfSeveralCores) {
        Network.Signalling msc = core(options.get("msc", ""), 185);
        Network.Signalling sgsn = core(options.get("sgsn", ""), 188);
        List<YamlNode> given = options.find("rncs")
                .map(node -> node.items(1, MAX_RNCS))
                .orElse(Collections.nCopies(2, options.node().derive("")));
        List<Network.Rnc> rncs = new ArrayList<>();
        given.forEach(node -> rncs.add(rnc(node.options("point-code"), rncs.size())));
        YamlNode plmn = options.get("plmn", "001-01");
        boolean nasOrder = options.get("mnc-order", "ranap")
                .word("order", List.of("ranap", "nas"))
                .equals("nas");
        Options addresses = options.get("transport-address", "").options().only("cs", "ps");
        return new Network(
                plmn(plmn, nasOrder),
                plmn(plmn, true),
                options.get("cn-id", "1").integer(0, 4095),
                options.flag(
                        "global-cn-id",
                        oneOfSeveralCores || options.find("cn-id").isPresent()),
                INDICATORS.indexOf(options.get("indicator", "national").word("network indicator", INDICATORS)),
                List.of(msc, sgsn),
                rncs,
                m3ua(options.get("m3ua", "").options()),
                sccp(options.get("sccp", "").options().only("tias", "tiar")),
                List.of(
                        addresses.get("cs", "nsap").oneOf(Network.TransportAddress.class),
                        addresses.get("ps", "ip").oneOf(Network.TransportAddress.class)),
                options.flag("user-plane", false));
    }

    private Network.Signalling core(YamlNode node, int pointCode) {
        return signalling(node.options("point-code").only("point-code", "routing-context", "global-title"), pointCode);
    }

    private Network.Rnc rnc(Options options, int index) {
        options.only("id", "point-code", "routing-context", "global-title", "lac", "rac", "sac", "cells");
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
                options.get("sac", number).integer(0, 65535),
                options.find("cells").map(NetworkParser::cells).orElse(List.of()));
    }

    /** Reads C-IDs and ranges of them, in the order given. */
    private static List<Integer> cells(YamlNode list) {
        Set<Integer> cells = new LinkedHashSet<>();
        for (YamlNode item : list.items(1, MAX_CELL_ID + 1)) {
            int first = item.rangeEnds().get(0).integer(0, MAX_CELL_ID);
            int last = item.rangeEnds().get(1).integer(0, MAX_CELL_ID);
            if (last < first) {
                throw item.expected("a range from the lower C-ID to the higher");
            }
            for (int cell = first; cell <= last; cell++) {
                if (!cells.add(cell)) {
                    throw item.error("the cell " + cell + " is given twice");
                }
            }
        }
        return List.copyOf(cells);
    }

    private Network.Signalling signalling(Options options, int defaultPointCode) {
        YamlNode given = options.get("point-code", Integer.toString(defaultPointCode));
        int pointCode = format.parse(given);
        if (!pointCodes.add(pointCode)) {
            throw given.error("two nodes have the point code " + pointCode);
        }
        YamlNode title = options.get("global-title", "");
        if (!title.text().matches("\\d{0,15}")) {
            throw title.expected("up to 15 digits");
        }
        return new Network.Signalling(pointCode, unsignedOrAbsent(options, "routing-context"), title.text());
    }

    private Network.SccpSettings sccp(Options options) {
        Network.SccpSettings usual = Network.SccpSettings.DEFAULT;
        return new Network.SccpSettings(
                format,
                options.find("tias").map(YamlNode::positiveDurationNanos).orElse(usual.tiasNanos()),
                options.find("tiar").map(YamlNode::positiveDurationNanos).orElse(usual.tiarNanos()));
    }

    /**
     * Both RANAP (TS 25.413, 9.2.3.55) and NAS (TS 24.008, 10.5.1.3) put a filler before an MNC of two digits. In its
     * place RANAP has the first of three digits, and NAS the last.
     */
    private static int plmn(YamlNode node, boolean nasOrder) {
        if (!node.text().matches("\\d{3}-\\d{2,3}")) {
            throw node.expected("MCC-MNC, such as 001-01");
        }
        String digits = node.text() + "f";
        IntStream order =
                nasOrder || digits.charAt(6) == 'f' ? IntStream.of(1, 0, 6, 2, 5, 4) : IntStream.of(1, 0, 4, 2, 6, 5);
        return Integer.parseInt(
                order.mapToObj(at -> digits.substring(at, at + 1)).collect(Collectors.joining()), 16);
    }

    private static Network.M3uaSettings m3ua(Options options) {
        Network.M3uaSettings settings = new Network.M3uaSettings(
                options.get("role", "auto").oneOf(Network.Role.class),
                options.get("register", "auto").oneOf(Network.Registration.class),
                options.find("traffic-mode")
                        .map(node -> TRAFFIC_MODES.indexOf(node.word("mode", TRAFFIC_MODES)) + 1L)
                        .orElse(Network.ABSENT),
                unsignedOrAbsent(options, "network-appearance"),
                unsignedOrAbsent(options, "asp-id"),
                options.get("heartbeat", "5s").durationNanos());
        options.refuseUnknownKeys();
        return settings;
    }

    private static long unsignedOrAbsent(Options options, String key) {
        return options.find(key).map(node -> node.integer(0L, 0xFFFFFFFFL)).orElse(Network.ABSENT);
    }
}
