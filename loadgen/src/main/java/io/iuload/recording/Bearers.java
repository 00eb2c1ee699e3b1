package io.iuload.recording;

import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.ContainerDecoder;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqIesDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.ServiceHandover;
import io.iuload.ranap.StringView;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Gives the bearers of a capture names, the built-in ones their own, and writes the others' definitions. */
final class Bearers {
    private static final int MAX_BEARERS = 200;
    private static final int MAX_ENCODINGS = 1 << 14;

    /** A network asks for the same few bearers millions of times, so each is read once. */
    private final Long2ObjectHashMap<String> byEncoding = new Long2ObjectHashMap<>();

    private final Map<Bearer, String> names = new HashMap<>();
    private final Map<List<String>, String> builtIn = new HashMap<>();
    private final Map<String, Bearer> all = new LinkedHashMap<>();

    /** The name of what is asked for, given the name of what the RAB had; null if neither is known. */
    @Nullable
    String name(Domain domain, RabSetupOrModifyListIesDecoder pair, @Nullable String before) {
        moveTo(pair, IeId.RAB_SETUP_OR_MODIFY_ITEM);
        RabSetupOrModifyItemFirstDecoder first = pair.rabSetupOrModifyItemFirst();
        if (!first.hasRabParameters()) {
            return before;
        }
        int end = first.hasTransportLayerInformation()
                ? first.transportLayerInformation().transportLayerAddress().offset()
                : Integer.MAX_VALUE;
        long key = key(domain, pair, end, first.hasServiceHandover() ? first.serviceHandoverIndex() : -1);
        key = Fingerprint.mix(Fingerprint.mix(key, Fingerprint.of(pair.secondContents())), Objects.hashCode(before));
        String name = byEncoding.get(key);
        return name != null
                ? name
                : remember(key, BearerReader.read(domain, pair, before == null ? null : all.get(before)));
    }

    String name(Domain domain, RabSetupListRelocReqIesDecoder ies) {
        moveTo(ies, IeId.RAB_SETUP_ITEM_RELOC_REQ);
        RabSetupItemRelocReqDecoder item = ies.rabSetupItemRelocReq();
        long key = key(
                domain,
                ies,
                item.transportLayerAddress().offset(),
                item.hasServiceHandover() ? item.serviceHandoverIndex() : -1);
        String name = byEncoding.get(key);
        return name != null ? name : remember(key, BearerReader.read(domain, item));
    }

    private static void moveTo(ContainerDecoder ies, int id) {
        boolean more = ies.next();
        while (more && ies.id() != id) {
            more = ies.next();
        }
    }

    /** All of a bearer but its service handover is encoded before the transport address, which differs each time. */
    private static long key(Domain domain, ContainerDecoder item, int addressOffset, int handover) {
        StringView contents = item.contents();
        return Fingerprint.mix(
                Fingerprint.of(contents, addressOffset - contents.offset()), 2L * handover + domain.ordinal());
    }

    private String remember(long key, Bearer bearer) {
        if (byEncoding.size() == MAX_ENCODINGS) {
            byEncoding.clear();
        }
        String name = name(bearer);
        byEncoding.put(key, name);
        return name;
    }

    /** Once there are too many, the most similar one stands in. */
    private String name(Bearer bearer) {
        if (all.isEmpty()) {
            // Not before, so that the reader need not wait for the YAML parser to load.
            all.putAll(Profile.builtIn(Profile.Overrides.NONE).bearers());
            all.forEach((name, each) -> builtIn.put(lines(each), name));
        }
        String known = names.get(bearer);
        if (known != null) {
            return known;
        }
        if (names.size() == MAX_BEARERS) {
            return Collections.min(
                            all.entrySet(), Comparator.comparingDouble(each -> distance(bearer, each.getValue())))
                    .getKey();
        }
        String name = builtIn.get(lines(bearer));
        if (name == null) {
            String kind = bearer.speech() ? "speech" : Words.of(bearer.trafficClass());
            name = Words.unique(kind + "-" + rate(bearer.maxBitRate().downlink()), all.keySet());
            all.put(name, bearer);
        }
        names.put(bearer, name);
        return name;
    }

    private static double distance(Bearer one, Bearer other) {
        return (one.domain() == other.domain() ? 0 : 1e4)
                + (one.trafficClass() == other.trafficClass() ? 0 : 100)
                + Math.abs(Math.log((double) one.maxBitRate().downlink()
                        / other.maxBitRate().downlink()));
    }

    /** The section that these steps need; empty if they use only built-in bearers. */
    String yaml(Stream<Step> steps) {
        Set<String> used =
                steps.distinct().flatMap(step -> step.bearers().stream()).collect(Collectors.toSet());
        StringBuilder text = new StringBuilder();
        all.forEach((name, bearer) -> {
            if (used.contains(name) && !builtIn.containsValue(name)) {
                text.append("  ").append(name).append(":\n");
                lines(bearer).forEach(line -> text.append("    ").append(line).append('\n'));
            }
        });
        return text.isEmpty() ? "" : "bearers:\n" + text;
    }

    /** What is not the default. */
    private static List<String> lines(Bearer bearer) {
        List<String> lines = new ArrayList<>();
        lines.add("domain: " + bearer.domain());
        lines.add("traffic-class: " + Words.of(bearer.trafficClass()));
        lines.add("max-bit-rate: " + rates(bearer.maxBitRate()));
        Bearer.Rates guaranteed = bearer.guaranteedBitRate();
        if (guaranteed != null) {
            lines.add("guaranteed-bit-rate: " + rates(guaranteed));
            lines.add("transfer-delay: " + bearer.transferDelayMillis() + "ms");
        }
        lines.add(unless(bearer.speech(), false, "speech"));
        lines.add(unless(bearer.trafficHandlingPriority(), Bearer.ABSENT, "traffic-handling-priority"));
        lines.add(unless(bearer.deliveryOrder(), bearer.domain() == Domain.CS, "delivery-order"));
        lines.add(unless(bearer.maxSduSize(), 12000, "max-sdu-size"));
        lines.add("priority: " + priority(bearer.priority()));
        lines.add(bearer.supportMode() ? "user-plane-mode: support" : "");
        lines.add(unless(List.of("1", "2", "[1, 2]").get(bearer.userPlaneVersions() - 1), "1", "user-plane-versions"));
        lines.add(unless(bearer.nasSynchronisation(), Bearer.ABSENT, "nas-synchronisation"));
        ServiceHandover handover = bearer.serviceHandover();
        if (handover != null) {
            lines.add("service-handover: "
                    + List.of("should", "should-not", "shall-not").get(handover.ordinal()));
        }
        Bearer.Packet packet = bearer.packet();
        if (packet != null) {
            lines.add(unless(Words.of(packet.pdpType()), "ipv4", "pdp-type"));
            lines.add(unless(packet.reportVolume(), false, "report-data-volume"));
            lines.add(unless(packet.lossless(), false, "lossless"));
        }
        lines.add("subflows:");
        bearer.subflows().forEach(subflow -> lines.add("  - {" + subflow(subflow) + "}"));
        lines.removeIf(String::isEmpty);
        return lines;
    }

    private static String unless(Object value, Object usual, String key) {
        return value.equals(usual) ? "" : key + ": " + value;
    }

    private static String priority(Bearer.@Nullable Priority priority) {
        if (priority == null) {
            return "absent";
        }
        String flags = Step.join(
                unless(priority.mayPreEmpt(), false, "may-pre-empt"),
                unless(priority.preEmptable(), true, "pre-emptable"),
                unless(priority.queuing(), true, "queuing"));
        return flags.isEmpty() ? "" + priority.level() : "{level: " + priority.level() + ", " + flags + "}";
    }

    private static String subflow(Bearer.Subflow subflow) {
        Bearer.Ratio sduErrors = subflow.sduErrorRatio();
        return Step.join(
                sduErrors == null ? "" : "sdu-error-ratio: " + ratio(sduErrors),
                "bit-error-ratio: " + ratio(subflow.bitErrorRatio()),
                unless(
                        List.of("yes", "no", "no-detection")
                                .get(subflow.erroneous().ordinal()),
                        "no",
                        "deliver-erroneous"),
                unless(subflow.sizes(), List.of(), "sizes"));
    }

    private static String ratio(Bearer.Ratio ratio) {
        return ratio.mantissa() + "e-" + ratio.exponent();
    }

    private static String rates(Bearer.Rates rates) {
        return rates.downlink() == rates.uplink()
                ? rate(rates.downlink())
                : "{down: " + rate(rates.downlink()) + ", up: " + rate(rates.uplink()) + "}";
    }

    private static String rate(int bits) {
        int scale = bits >= 1_000_000 ? 6 : bits >= 1000 ? 3 : 0;
        return BigDecimal.valueOf(bits, scale).stripTrailingZeros().toPlainString()
                + (scale == 6 ? "M" : scale == 3 ? "k" : "");
    }
}
