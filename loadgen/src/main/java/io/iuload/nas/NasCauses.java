package io.iuload.nas;

import io.iuload.profile.YamlNode;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The causes of MM and GMM, CC and SM, in one numbering: a block for each, in which they keep their own values. */
public final class NasCauses {
    /** The numbers below this one belong to the causes of RANAP and to our own. */
    public static final int FIRST = 544;

    private static final int BLOCK_SIZE = 128;
    private static final int UNSPECIFIED = 111;

    public static final int IMSI_UNKNOWN_IN_HLR = mm(2);
    public static final int MAC_FAILURE = mm(20);
    public static final int SYNCH_FAILURE = mm(21);
    public static final int GSM_AUTHENTICATION_UNACCEPTABLE = mm(23);
    public static final int NORMAL_CALL_CLEARING = cc(16);
    public static final int INSUFFICIENT_RESOURCES = sm(26);
    public static final int REGULAR_DEACTIVATION = sm(36);

    private static final String PROTOCOL_ERRORS = " 95 semantically-incorrect-message 96 invalid-mandatory-information"
            + " 97 message-type-non-existent 98 message-type-not-compatible 99 information-element-non-existent"
            + " 100 conditional-ie-error 101 message-not-compatible 111 protocol-error";

    /** The name of a cause is at its number less {@link #FIRST}. */
    public static final List<String> NAMES = Stream.of(
                    namesOfBlock(
                            "mm",
                            "2 imsi-unknown-in-hlr 3 illegal-ms 4 imsi-unknown-in-vlr 5 imei-not-accepted 6 illegal-me"
                                    + " 7 gprs-services-not-allowed 8 gprs-and-non-gprs-services-not-allowed 9 ms-identity-cannot-be-derived"
                                    + " 10 implicitly-detached 11 plmn-not-allowed 12 location-area-not-allowed 13 roaming-not-allowed"
                                    + " 14 gprs-services-not-allowed-in-this-plmn 15 no-suitable-cells 16 msc-temporarily-not-reachable"
                                    + " 17 network-failure 20 mac-failure 21 synch-failure 22 congestion 23 gsm-authentication-unacceptable"
                                    + " 32 service-option-not-supported 33 service-option-not-subscribed 34 service-option-out-of-order"
                                    + " 38 call-cannot-be-identified 40 no-pdp-context-activated"),
                    namesOfBlock(
                            "cc",
                            "1 unassigned-number 3 no-route-to-destination 8 operator-determined-barring"
                                    + " 16 normal-call-clearing 17 user-busy 18 no-user-responding 19 no-answer 21 call-rejected"
                                    + " 27 destination-out-of-order 28 invalid-number-format 31 normal-unspecified 34 no-circuit-available"
                                    + " 38 network-out-of-order 41 temporary-failure 42 switching-equipment-congestion"
                                    + " 47 resources-unavailable 57 bearer-capability-not-authorized 58 bearer-capability-not-available"
                                    + " 63 service-not-available 65 bearer-service-not-implemented 81 invalid-transaction-identifier"
                                    + " 88 incompatible-destination 102 recovery-on-timer-expiry 127 interworking"),
                    namesOfBlock(
                            "sm",
                            "8 operator-determined-barring 26 insufficient-resources 27 missing-or-unknown-apn"
                                    + " 28 unknown-pdp-address-or-type 29 user-authentication-failed 30 rejected-by-ggsn"
                                    + " 31 activation-rejected 32 service-option-not-supported 33 service-option-not-subscribed"
                                    + " 34 service-option-out-of-order 35 nsapi-already-used 36 regular-deactivation 37 qos-not-accepted"
                                    + " 38 network-failure 39 reactivation-requested 43 unknown-pdp-context"
                                    + " 81 invalid-transaction-identifier"))
            .flatMap(List::stream)
            .toList();

    private NasCauses() {}

    public static int mm(int value) {
        return number(0, value);
    }

    public static int cc(int value) {
        return number(1, value);
    }

    public static int sm(int value) {
        return number(2, value);
    }

    /** The standard has a receiver read a value that it does not know as an unspecified error. */
    private static int number(int block, int value) {
        return FIRST + block * BLOCK_SIZE + (value < BLOCK_SIZE ? value : UNSPECIFIED);
    }

    /** Returns the value that the cause has in a message. */
    static int value(int cause) {
        return (cause - FIRST) % BLOCK_SIZE;
    }

    /** Reads a cause of that protocol, given by its value or by its name, with or without the protocol before it. */
    public static int parse(YamlNode node, String protocol) {
        String prefix = protocol + "-";
        int block = NAMES.indexOf(prefix + "cause-0");
        if (node.text().matches("\\d+")) {
            return FIRST + block + node.integer(1, BLOCK_SIZE - 1);
        }
        List<String> names = NAMES.subList(block, block + BLOCK_SIZE).stream()
                .map(name -> name.substring(prefix.length()))
                .toList();
        String name = node.derive(node.text().replaceFirst("^" + prefix, ""))
                .word(
                        "cause",
                        names.stream()
                                .filter(each -> !each.matches("cause-\\d+"))
                                .toList());
        return FIRST + block + names.indexOf(name);
    }

    private static List<String> namesOfBlock(String protocol, String known) {
        String[] names = new String[BLOCK_SIZE];
        Arrays.setAll(names, value -> protocol + "-cause-" + value);
        for (Matcher pair = Pattern.compile("(\\d+) (\\S+)").matcher(known + PROTOCOL_ERRORS); pair.find(); ) {
            names[Integer.parseInt(pair.group(1))] = protocol + "-" + pair.group(2);
        }
        return List.of(names);
    }
}
