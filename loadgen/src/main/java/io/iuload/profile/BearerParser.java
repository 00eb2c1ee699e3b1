package io.iuload.profile;

import io.iuload.profile.Bearer.Rates;
import io.iuload.ranap.AltRabParameterMaxBitrateType;
import io.iuload.ranap.DeliveryOfErroneousSdu;
import io.iuload.ranap.PdpType;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.TrafficClass;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code bearers}, and refuses the combinations that TS 25.413 rules out. */
final class BearerParser {
    private static final int MAX_BEARERS = 10_000;
    private static final int MAX_EXTENDED_RATE = 256_000_000;

    private final Options options;
    private final Domain domain;
    private final TrafficClass trafficClass;
    private final boolean realTime;
    private final boolean supportMode;

    private BearerParser(YamlNode node) {
        options = node.options()
                .only(
                        "like",
                        "domain",
                        "traffic-class",
                        "max-bit-rate",
                        "guaranteed-bit-rate",
                        "delivery-order",
                        "max-sdu-size",
                        "subflows",
                        "transfer-delay",
                        "traffic-handling-priority",
                        "priority",
                        "speech",
                        "user-plane-mode",
                        "user-plane-versions",
                        "nas-synchronisation",
                        "service-handover",
                        "alternative-max-bit-rate",
                        "alternative-guaranteed-bit-rate",
                        "pdp-type",
                        "report-data-volume",
                        "lossless",
                        "sequence-numbers");
        domain = options.get("domain").oneOf(Domain.class);
        trafficClass = options.get("traffic-class").oneOf(TrafficClass.class);
        realTime = trafficClass == TrafficClass.CONVERSATIONAL || trafficClass == TrafficClass.STREAMING;
        supportMode = options.get("user-plane-mode", "transparent")
                .word("mode", List.of("transparent", "support"))
                .equals("support");
    }

    /** Later definitions may be {@code like} earlier ones, and may replace them. */
    static Map<String, Bearer> parse(YamlNode builtIn, YamlNode own) {
        own.requireAtMost(own.entries().size(), MAX_BEARERS, "bearers");
        Map<String, YamlNode> definitions = new LinkedHashMap<>();
        Map<String, Bearer> bearers = new LinkedHashMap<>();
        for (YamlNode section : List.of(builtIn, own)) {
            section.entries().forEach((name, entry) -> {
                YamlNode node = entry.value();
                YamlNode whole = node.options()
                        .find("like")
                        .map(like -> inherit(node, like.oneOf("bearer", definitions)))
                        .orElse(node);
                definitions.put(name, whole);
                bearers.put(name, new BearerParser(whole).bearer(name));
            });
        }
        return bearers;
    }

    /** Each key replaces its model's, except that a priority is changed part by part. */
    private static YamlNode inherit(YamlNode own, YamlNode model) {
        YamlNode merged = own.withDefaults(model);
        YamlNode before = model.options().get("priority", "absent");
        YamlNode after = own.options().get("priority", "absent");
        if (isAbsent(before) || isAbsent(after)) {
            return merged;
        }
        return merged.with(
                "priority",
                after.options("level")
                        .node()
                        .withDefaults(before.options("level").node()));
    }

    private static boolean isAbsent(YamlNode node) {
        return !node.isMap() && node.text().equals("absent");
    }

    private Bearer bearer(String name) {
        Rates max = rates(options.get("max-bit-rate"), 1, MAX_EXTENDED_RATE);
        Rates guaranteed = realTime ? rates(options.get("guaranteed-bit-rate"), 0, Bearer.MAX_BASIC_RATE) : null;
        if (guaranteed != null && (guaranteed.downlink() > max.downlink() || guaranteed.uplink() > max.uplink())) {
            throw options.get("guaranteed-bit-rate").error("the guaranteed bit rate is above the maximum");
        }
        onlyIf(
                realTime,
                "the conversational and streaming classes",
                "guaranteed-bit-rate",
                "transfer-delay",
                "speech",
                "alternative-guaranteed-bit-rate");
        boolean interactive = trafficClass == TrafficClass.INTERACTIVE;
        onlyIf(interactive, "the interactive class", "traffic-handling-priority");
        onlyIf(domain == Domain.PS, "the ps domain", "pdp-type", "report-data-volume", "lossless", "sequence-numbers");
        onlyIf(
                Math.max(max.downlink(), max.uplink()) <= Bearer.MAX_BASIC_RATE,
                "bit rates up to 16M",
                "alternative-max-bit-rate");
        boolean symmetric = isSymmetric(max) && (guaranteed == null || isSymmetric(guaranteed));
        return new Bearer(
                name,
                domain,
                trafficClass,
                max,
                guaranteed,
                options.flag("delivery-order", domain == Domain.CS),
                options.get("max-sdu-size", "12000").integer(0, 32768),
                subflows(),
                realTime ? transferDelay(options.get("transfer-delay", "250ms")) : Bearer.ABSENT,
                interactive ? options.get("traffic-handling-priority", "2").integer(0, 15) : Bearer.ABSENT,
                priority(options.get("priority", "")),
                options.flag("speech", false),
                supportMode,
                versions(options.get("user-plane-versions", "1")),
                options.find("nas-synchronisation")
                        .map(node -> node.integer(0, 15))
                        .orElse(Bearer.ABSENT),
                options.find("service-handover")
                        .map(BearerParser::serviceHandover)
                        .orElse(null),
                options.find("alternative-max-bit-rate")
                        .map(node -> alternatives(node, 1, symmetric))
                        .orElse(null),
                options.find("alternative-guaranteed-bit-rate")
                        .map(node -> alternatives(node, 0, symmetric))
                        .orElse(null),
                domain == Domain.PS ? packet() : null);
    }

    private void onlyIf(boolean allowed, String where, String... keys) {
        for (String key : keys) {
            Optional<YamlNode> given = options.find(key);
            if (!allowed && given.isPresent()) {
                throw given.get().error("\"" + key + "\" is only for " + where);
            }
        }
    }

    private static Rates rates(YamlNode node, int min, int max) {
        if (!node.isMap()) {
            return new Rates((int) node.bitRate(min, max), (int) node.bitRate(min, max));
        }
        Options each = node.options().only("down", "up");
        return new Rates(
                (int) each.get("down").bitRate(min, max), (int) each.get("up").bitRate(min, max));
    }

    private static int transferDelay(YamlNode node) {
        long millis = TimeUnit.NANOSECONDS.toMillis(node.durationNanos());
        if (millis > 65535) {
            throw node.expected("at most 65535ms");
        }
        return (int) millis;
    }

    private List<Bearer.Subflow> subflows() {
        List<YamlNode> nodes = options.find("subflows")
                .map(node -> node.items(1, 7))
                .orElse(List.of(options.node().derive("")));
        List<Bearer.Subflow> subflows = new ArrayList<>();
        for (YamlNode node : nodes) {
            Bearer.Subflow subflow =
                    subflow(node.options().only("sdu-error-ratio", "bit-error-ratio", "deliver-erroneous", "sizes"));
            if (!subflows.isEmpty()
                    && subflow.sizes().size() != subflows.get(0).sizes().size()) {
                throw node.error("every subflow needs as many sizes as the first");
            }
            subflows.add(subflow);
        }
        return subflows;
    }

    private Bearer.Subflow subflow(Options subflow) {
        DeliveryOfErroneousSdu erroneous = subflow.get("deliver-erroneous", "no")
                .oneOf(
                        "value",
                        new TreeMap<>(Map.of(
                                "yes",
                                DeliveryOfErroneousSdu.YES,
                                "no",
                                DeliveryOfErroneousSdu.NO,
                                "no-detection",
                                DeliveryOfErroneousSdu.NO_ERROR_DETECTION_CONSIDERATION)));
        boolean detects = erroneous != DeliveryOfErroneousSdu.NO_ERROR_DETECTION_CONSIDERATION;
        if (!detects && subflow.find("sdu-error-ratio").isPresent()) {
            throw subflow.get("sdu-error-ratio").error("there is no SDU error ratio without error detection");
        }
        boolean formats = supportMode && realTime;
        if (!formats && subflow.find("sizes").isPresent()) {
            throw subflow.get("sizes")
                    .error("\"sizes\" is only for support mode in the conversational and streaming classes");
        }
        return new Bearer.Subflow(
                detects ? ratio(subflow.get("sdu-error-ratio", "1e-4"), 6) : null,
                ratio(subflow.get("bit-error-ratio", "1e-5"), 8),
                erroneous,
                formats
                        ? subflow.get("sizes").items(1, 64).stream()
                                .map(size -> size.integer(0, 4095))
                                .toList()
                        : List.of());
    }

    private static Bearer.Ratio ratio(YamlNode node, int maxExponent) {
        if (!node.text().matches("[1-9][eE]-[1-" + maxExponent + "]")) {
            throw node.expected("a ratio from 1e-" + maxExponent + " to 9e-1, written like that");
        }
        return new Bearer.Ratio(node.text().charAt(0) - '0', node.text().charAt(3) - '0');
    }

    private static Bearer.@Nullable Priority priority(YamlNode node) {
        if (isAbsent(node)) {
            return null;
        }
        Options given = node.options("level").only("level", "may-pre-empt", "pre-emptable", "queuing");
        return new Bearer.Priority(
                given.get("level", "9").integer(1, 15),
                given.flag("may-pre-empt", false),
                given.flag("pre-emptable", true),
                given.flag("queuing", true));
    }

    private static int versions(YamlNode node) {
        return node.items(1, 16).stream()
                .mapToInt(version -> 1 << (version.integer(1, 16) - 1))
                .reduce(0, (a, b) -> a | b);
    }

    private static ServiceHandover serviceHandover(YamlNode node) {
        List<String> words = List.of("should", "should-not", "shall-not");
        return ServiceHandover.values()[words.indexOf(node.word("value", words))];
    }

    private static boolean isSymmetric(Rates rates) {
        return rates.downlink() == rates.uplink();
    }

    private static Bearer.Alternatives alternatives(YamlNode node, int min, boolean symmetric) {
        Bearer.Alternatives alternatives = alternatives(node, min);
        if (symmetric && !alternatives.values().stream().allMatch(BearerParser::isSymmetric)) {
            throw node.error("the bearer has one rate for both directions, so each alternative must too");
        }
        return alternatives;
    }

    private static Bearer.Alternatives alternatives(YamlNode node, int min) {
        if (node.isList()) {
            return new Bearer.Alternatives(
                    AltRabParameterMaxBitrateType.DISCRETE_VALUES,
                    node.items(1, 16).stream()
                            .map(value -> rates(value, min, Bearer.MAX_BASIC_RATE))
                            .toList());
        }
        if (node.isMap()) {
            Rates limit = rates(node.options().only("down-to").get("down-to"), min, Bearer.MAX_BASIC_RATE);
            return new Bearer.Alternatives(AltRabParameterMaxBitrateType.VALUE_RANGE, List.of(limit));
        }
        if (!node.text().equals("any")) {
            throw node.expected("\"any\", a list of rates, or {down-to: RATE}");
        }
        return new Bearer.Alternatives(AltRabParameterMaxBitrateType.UNSPECIFIED, List.of());
    }

    private Bearer.Packet packet() {
        Options numbers = options.get("sequence-numbers", "").options();
        List<Integer> sequenceNumbers = Stream.of("gtp-down", "gtp-up", "n-pdu-down", "n-pdu-up")
                .map(key -> numbers.find(key)
                        .map(number -> number.integer(0, 65535))
                        .orElse(Bearer.ABSENT))
                .toList();
        numbers.refuseUnknownKeys();
        return new Bearer.Packet(
                options.get("pdp-type", "ipv4").oneOf(PdpType.class),
                options.flag("report-data-volume", false),
                options.flag("lossless", false),
                sequenceNumbers);
    }
}
