package io.iuload.run;

import io.iuload.profile.Profile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Profiles with subscribers, for a {@link Lab} that has UEs at one end and an answering core at the other. */
public final class NasLab {
    public static final String KEYS = "k: 000102030405060708090a0b0c0d0e0f, opc: 101112131415161718191a1b1c1d1e1f";
    static final String SUBSCRIBERS =
            "subscribers: {imsi: 001010000000001..001010000000004, msisdn: 1001, " + KEYS + "}";
    public static final String ADMIT = "authenticate, security-mode, accept";

    private NasLab() {}

    /** One flow with these steps, once. Further top-level lines replace the usual ones. */
    public static Profile ues(String steps, String... more) {
        return profile("{f: {steps: [" + steps + "]}}", "load: {flows: 1, for: 1s}", more);
    }

    /** A core that answers anything in both domains with these steps. */
    public static Profile serving(String steps, String... more) {
        return core("cs: {steps: [initial-ue, S]}, ps: {domain: ps, steps: [initial-ue, S]}".replace("S", steps), more);
    }

    public static Profile core(String flows, String... more) {
        return profile("{" + flows + "}", "load: {for: 1m}", more);
    }

    private static Profile profile(String flows, String load, String... more) {
        Map<String, String> lines = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of("flows: " + flows, load, SUBSCRIBERS, "seed: 1", "drain: 1h", "max-ues: 4096"),
                        Stream.of(more))
                .forEach(line -> lines.put(line.substring(0, line.indexOf(':')), line));
        return Profile.of("test", String.join("\n", lines.values()));
    }

    /** The first is the end that is measured. */
    public static Lab run(Profile own, Profile other) {
        return new Lab(own, other, 1, true).run().settle();
    }

    /** Each NAS message in hex, with ">" before those of the end that is measured. */
    public static List<String> nas(Lab lab) {
        Pattern value = Pattern.compile("id: ?16,.*?value: ?(\\p{XDigit}+)");
        return lab.trace
                .pdus()
                .flatMap(pdu ->
                        value.matcher(pdu.text()).results().map(found -> (pdu.sent() ? ">" : "<") + found.group(1)))
                .toList();
    }

    /** The first two octets of each. */
    public static String headers(Lab lab) {
        return nas(lab).stream().map(hex -> hex.substring(0, 5)).collect(Collectors.joining(" "));
    }
}
