package io.iuload.recording.capture;

import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.ContainerDecoder;
import io.iuload.ranap.IeId;
import io.iuload.ranap.RabSetupItemRelocReqDecoder;
import io.iuload.ranap.RabSetupListRelocReqIesDecoder;
import io.iuload.ranap.RabSetupOrModifyItemFirstDecoder;
import io.iuload.ranap.RabSetupOrModifyListIesDecoder;
import io.iuload.ranap.StringView;
import io.iuload.recording.ProfileText;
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

/** Names the bearers of a capture. One that equals a built-in bearer gets that name, and the others get definitions. */
final class BearerCatalog {
    private static final int MAX_BEARERS = 200;
    private static final int MAX_ENCODINGS = 1 << 14;

    /** A network asks for the same few bearers millions of times, so each is read once. */
    private final Long2ObjectHashMap<String> namesByEncoding = new Long2ObjectHashMap<>();

    private final Map<Bearer, String> names = new HashMap<>();
    private final Map<List<String>, String> builtInNamesByYaml = new HashMap<>();
    private final Map<String, Bearer> bearersByName = new LinkedHashMap<>();

    /**
     * Returns the name of the bearer that is asked for, given that of the RAB's bearer so far; null if neither is
     * known.
     */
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
        long key = fingerprint(domain, pair, end, first.hasServiceHandover() ? first.serviceHandoverIndex() : -1);
        key = Fingerprint.mix(Fingerprint.mix(key, Fingerprint.of(pair.secondContents())), Objects.hashCode(before));
        String name = namesByEncoding.get(key);
        return name != null
                ? name
                : remember(key, BearerReader.read(domain, pair, before == null ? null : bearersByName.get(before)));
    }

    String name(Domain domain, RabSetupListRelocReqIesDecoder ies) {
        moveTo(ies, IeId.RAB_SETUP_ITEM_RELOC_REQ);
        RabSetupItemRelocReqDecoder item = ies.rabSetupItemRelocReq();
        long key = fingerprint(
                domain,
                ies,
                item.transportLayerAddress().offset(),
                item.hasServiceHandover() ? item.serviceHandoverIndex() : -1);
        String name = namesByEncoding.get(key);
        return name != null ? name : remember(key, BearerReader.read(domain, item));
    }

    private static void moveTo(ContainerDecoder ies, int id) {
        boolean more = ies.next();
        while (more && ies.id() != id) {
            more = ies.next();
        }
    }

    /** All of a bearer but its service handover is encoded before the transport address, which differs each time. */
    private static long fingerprint(Domain domain, ContainerDecoder item, int addressOffset, int handover) {
        StringView contents = item.contents();
        return Fingerprint.mix(
                Fingerprint.of(contents, addressOffset - contents.offset()), 2L * handover + domain.ordinal());
    }

    private String remember(long key, Bearer bearer) {
        if (namesByEncoding.size() == MAX_ENCODINGS) {
            namesByEncoding.clear();
        }
        String name = name(bearer);
        namesByEncoding.put(key, name);
        return name;
    }

    /** Once there are too many bearers, a new one gets the name of the most similar one. */
    private String name(Bearer bearer) {
        if (bearersByName.isEmpty()) {
            // They are loaded only here, so that the reader need not wait for the YAML parser to load.
            bearersByName.putAll(Profile.builtIn(Profile.Overrides.NONE).bearers());
            bearersByName.forEach((name, each) -> builtInNamesByYaml.put(BearerYaml.lines(each), name));
        }
        String known = names.get(bearer);
        if (known != null) {
            return known;
        }
        if (names.size() == MAX_BEARERS) {
            return Collections.min(
                            bearersByName.entrySet(),
                            Comparator.comparingDouble(each -> distance(bearer, each.getValue())))
                    .getKey();
        }
        String name = builtInNamesByYaml.get(BearerYaml.lines(bearer));
        if (name == null) {
            String kind = bearer.speech() ? "speech" : ProfileText.keyword(bearer.trafficClass());
            name = ProfileText.uniqueName(
                    kind + "-" + BearerYaml.rate(bearer.maxBitRate().downlink()), bearersByName.keySet());
            bearersByName.put(name, bearer);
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

    /** Returns the bearers section that these steps need, which is empty if they use only built-in bearers. */
    String toYaml(Stream<RecordedStep> steps) {
        Set<String> used =
                steps.distinct().flatMap(step -> step.bearerNames().stream()).collect(Collectors.toSet());
        StringBuilder text = new StringBuilder();
        bearersByName.forEach((name, bearer) -> {
            if (used.contains(name) && !builtInNamesByYaml.containsValue(name)) {
                text.append("  ").append(name).append(":\n");
                BearerYaml.lines(bearer)
                        .forEach(line -> text.append("    ").append(line).append('\n'));
            }
        });
        return text.isEmpty() ? "" : "bearers:\n" + text;
    }
}
