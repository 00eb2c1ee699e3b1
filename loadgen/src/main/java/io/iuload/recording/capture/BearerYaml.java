package io.iuload.recording.capture;

import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.ranap.ServiceHandover;
import io.iuload.recording.ProfileText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a bearer as a profile defines it. */
final class BearerYaml {
    private BearerYaml() {}

    /** Returns a line for each setting that differs from its default. */
    static List<String> lines(Bearer bearer) {
        List<String> lines = new ArrayList<>();
        lines.add("domain: " + bearer.domain());
        lines.add("traffic-class: " + ProfileText.keyword(bearer.trafficClass()));
        lines.add("max-bit-rate: " + rates(bearer.maxBitRate()));
        Bearer.Rates guaranteed = bearer.guaranteedBitRate();
        if (guaranteed != null) {
            lines.add("guaranteed-bit-rate: " + rates(guaranteed));
            lines.add("transfer-delay: " + bearer.transferDelayMillis() + "ms");
        }
        lines.add(unlessDefault(bearer.speech(), false, "speech"));
        lines.add(unlessDefault(bearer.trafficHandlingPriority(), Bearer.ABSENT, "traffic-handling-priority"));
        lines.add(unlessDefault(bearer.deliveryOrder(), bearer.domain() == Domain.CS, "delivery-order"));
        lines.add(unlessDefault(bearer.maxSduSize(), 12000, "max-sdu-size"));
        lines.add("priority: " + priority(bearer.priority()));
        lines.add(bearer.supportMode() ? "user-plane-mode: support" : "");
        lines.add(unlessDefault(
                List.of("1", "2", "[1, 2]").get(bearer.userPlaneVersions() - 1), "1", "user-plane-versions"));
        lines.add(unlessDefault(bearer.nasSynchronisation(), Bearer.ABSENT, "nas-synchronisation"));
        ServiceHandover handover = bearer.serviceHandover();
        if (handover != null) {
            lines.add("service-handover: "
                    + List.of("should", "should-not", "shall-not").get(handover.ordinal()));
        }
        Bearer.Packet packet = bearer.packet();
        if (packet != null) {
            lines.add(unlessDefault(ProfileText.keyword(packet.pdpType()), "ipv4", "pdp-type"));
            lines.add(unlessDefault(packet.reportVolume(), false, "report-data-volume"));
            lines.add(unlessDefault(packet.lossless(), false, "lossless"));
        }
        lines.add("subflows:");
        bearer.subflows().forEach(subflow -> lines.add("  - {" + subflow(subflow) + "}"));
        lines.removeIf(String::isEmpty);
        return lines;
    }

    private static String unlessDefault(Object value, Object defaultValue, String key) {
        return value.equals(defaultValue) ? "" : key + ": " + value;
    }

    private static String priority(Bearer.@Nullable Priority priority) {
        if (priority == null) {
            return "absent";
        }
        String flags = RecordedStep.joinOptions(
                unlessDefault(priority.mayPreEmpt(), false, "may-pre-empt"),
                unlessDefault(priority.preEmptable(), true, "pre-emptable"),
                unlessDefault(priority.queuing(), true, "queuing"));
        return flags.isEmpty() ? "" + priority.level() : "{level: " + priority.level() + ", " + flags + "}";
    }

    private static String subflow(Bearer.Subflow subflow) {
        Bearer.Ratio sduErrors = subflow.sduErrorRatio();
        return RecordedStep.joinOptions(
                sduErrors == null ? "" : "sdu-error-ratio: " + ratio(sduErrors),
                "bit-error-ratio: " + ratio(subflow.bitErrorRatio()),
                unlessDefault(
                        List.of("yes", "no", "no-detection")
                                .get(subflow.erroneous().ordinal()),
                        "no",
                        "deliver-erroneous"),
                unlessDefault(subflow.sizes(), List.of(), "sizes"));
    }

    private static String ratio(Bearer.Ratio ratio) {
        return ratio.mantissa() + "e-" + ratio.exponent();
    }

    private static String rates(Bearer.Rates rates) {
        return rates.downlink() == rates.uplink()
                ? rate(rates.downlink())
                : "{down: " + rate(rates.downlink()) + ", up: " + rate(rates.uplink()) + "}";
    }

    static String rate(int bitsPerSecond) {
        int scale = bitsPerSecond >= 1_000_000 ? 6 : bitsPerSecond >= 1000 ? 3 : 0;
        return BigDecimal.valueOf(bitsPerSecond, scale).stripTrailingZeros().toPlainString()
                + (scale == 6 ? "M" : scale == 3 ? "k" : "");
    }
}
