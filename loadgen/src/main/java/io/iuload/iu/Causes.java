package io.iuload.iu;

import io.iuload.nas.NasCauses;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.CauseDecoder;
import io.iuload.ranap.CauseEncoder;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.CauseRadioNetworkExtension;
import io.iuload.ranap.CauseTransmissionNetwork;
import io.iuload.transport.Disconnection;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Causes as one number. RANAP's ranges do not overlap, so its values stand as they are, and our own and those of NAS follow them. */
public final class Causes {
    public static final int NONE = 0;
    public static final int MAX_RANAP = 512;

    public static final int NO_ANSWER = 513;
    public static final int TRABASSGT_EXPIRY = 514;
    public static final int LINK_FULL = 515;
    public static final int TABLE_FULL = 516;
    public static final int CONNECTION_REFUSED = 517;
    public static final int CONNECTION_LOST = 518;
    public static final int NO_CONNECTION = 519;
    public static final int RESET = 520;
    public static final int RESET_RESOURCE = 521;
    public static final int UNEXPECTED_SUCCESS = 522;
    public static final int BAD_ANSWER = 523;
    public static final int NOT_GIVEN = 524;
    public static final int TOO_LONG = 525;
    public static final int LINK_DOWN = 526;
    public static final int AUTHENTICATION_REJECTED = 527;
    public static final int WRONG_RESPONSE = 528;
    public static final int WRONG_KEYS = 529;
    public static final int DETACHED = 530;
    public static final int SUBSCRIBER_BUSY = 531;
    public static final int UNKNOWN_SUBSCRIBER = 532;
    public static final int NOT_REGISTERED = 533;
    public static final int CONNECTION_NOT_CONFIRMED = 534;

    private static final List<String> OWN = List.of(
            "no-answer",
            "trabassgt-expiry",
            "link-full",
            "table-full",
            "connection-refused",
            "connection-lost",
            "no-connection",
            "reset",
            "reset-resource",
            "unexpected-success",
            "bad-answer",
            "cause-not-given",
            "message-too-long",
            "link-down",
            "authentication-rejected",
            "wrong-response",
            "wrong-keys",
            "detached",
            "subscriber-busy",
            "unknown-subscriber",
            "not-registered",
            "connection-not-confirmed");

    /** By number. */
    public static final List<String> NAMES = Stream.of(
                    IntStream.rangeClosed(0, MAX_RANAP).mapToObj(Causes::standardName),
                    OWN.stream(),
                    IntStream.range(MAX_RANAP + 1 + OWN.size(), NasCauses.FIRST).mapToObj(unused -> "cause-" + unused),
                    NasCauses.NAMES.stream())
            .flatMap(names -> names)
            .toList();

    private Causes() {}

    public static int read(CauseDecoder cause) {
        if (cause.hasRadioNetwork()) {
            return cause.radioNetwork();
        } else if (cause.hasNas()) {
            return cause.nas();
        } else if (cause.hasTransmissionNetwork()) {
            return cause.transmissionNetwork();
        } else if (cause.hasProtocol()) {
            return cause.protocol();
        } else if (cause.hasMisc()) {
            return cause.misc();
        } else if (cause.hasNonStandard()) {
            return cause.nonStandard();
        }
        return cause.hasRadioNetworkExtension() ? cause.radioNetworkExtension() : NOT_GIVEN;
    }

    public static int of(Disconnection cause) {
        return switch (cause) {
            case REFUSED -> CONNECTION_REFUSED;
            case NOT_CONFIRMED -> CONNECTION_NOT_CONFIRMED;
            case LINK_FULL -> LINK_FULL;
            case LINK_DOWN -> LINK_DOWN;
            case RELEASED -> CONNECTION_LOST;
        };
    }

    /** Whether it is in the range of protocol causes. */
    public static boolean isOfProtocol(int cause) {
        return cause > 96 && cause <= 112;
    }

    /** A cause of our own goes out as an unspecified failure. */
    public static void write(CauseEncoder encoder, int cause) {
        if (cause == NONE || cause > MAX_RANAP) {
            encoder.misc(CauseMisc.UNSPECIFIED_FAILURE);
        } else if (cause <= 64) {
            encoder.radioNetwork(cause);
        } else if (cause <= 80) {
            encoder.transmissionNetwork(cause);
        } else if (cause <= 96) {
            encoder.nas(cause);
        } else if (cause <= 112) {
            encoder.protocol(cause);
        } else if (cause <= 128) {
            encoder.misc(cause);
        } else if (cause <= 256) {
            encoder.nonStandard(cause);
        } else {
            encoder.radioNetworkExtension(cause);
        }
    }

    /** Any cause, by name or number. */
    public static int parse(YamlNode node) {
        return parse(node, NAMES);
    }

    /** A bit for each cause of a list. */
    public static BitSet parseAll(YamlNode list) {
        BitSet causes = new BitSet();
        list.items().forEach(node -> causes.set(parse(node)));
        return causes;
    }

    /** One that can be sent. */
    public static int parseRanap(YamlNode node) {
        return parse(node, NAMES.subList(0, MAX_RANAP + 1));
    }

    private static int parse(YamlNode node, List<String> names) {
        if (node.text().matches("(cause-)?\\d+")) {
            return node.derive(node.text().replace("cause-", "")).integer(1, MAX_RANAP);
        }
        if (node.text().matches("(mm|cc|sm)-cause-\\d+") && names.contains(node.text())) {
            return names.indexOf(node.text());
        }
        return names.indexOf(node.word(
                "cause",
                names.stream().filter(name -> !name.matches("(..-)?cause-\\d+")).toList()));
    }

    private static String standardName(int cause) {
        return Stream.<IntFunction<String>>of(
                        CauseRadioNetwork::nameOf,
                        CauseTransmissionNetwork::nameOf,
                        CauseNas::nameOf,
                        CauseProtocol::nameOf,
                        CauseMisc::nameOf,
                        CauseRadioNetworkExtension::nameOf)
                .map(names -> names.apply(cause).toLowerCase(Locale.ROOT))
                .filter(name -> !Character.isDigit(name.charAt(0)))
                .findFirst()
                .orElse("cause-" + cause);
    }
}
