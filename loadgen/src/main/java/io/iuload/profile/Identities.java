package io.iuload.profile;

import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ranges from which UEs, their connections and their RABs are numbered. */
public record Identities(
        Range imsis,
        int imsiDigits,
        Range tmsis,
        Range connectionIds,
        Range teids,
        int gtpAddress,
        Range rtpAddresses,
        Range rtpPorts) {
    /** Consecutive numbers. */
    public record Range(long first, long count) {
        /** Returns one of several equal parts. */
        public Range share(int index, int parts) {
            return new Range(first + index * (count / parts), count / parts);
        }

        static Range parse(YamlNode node, ToLongFunction<YamlNode> number) {
            long first = number.applyAsLong(node.rangeEnds().get(0));
            long last = number.applyAsLong(node.rangeEnds().get(1));
            if (last < first) {
                throw node.error("the range ends before it starts");
            }
            return new Range(first, last - first + 1);
        }
    }

    /** This leaves out the two top bits, which tell the domain. */
    public static final long TMSI_COUNT = 1L << 30;

    private static final Pattern OCTET = Pattern.compile("25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d");

    static Identities parse(YamlNode node) {
        Options options = node.options();
        YamlNode imsis = options.get("imsi", "001010000000001..001019999999999");
        int digits = imsis.rangeEnds().get(0).text().length();
        YamlNode portsNode = options.get("rtp-port", "16384..65535");
        Range ports = Range.parse(portsNode, port -> port.integer(1, 65535));
        // RTP takes the even ports, and RTCP the odd one after each.
        long firstEven = ports.first() + ports.first() % 2;
        long pairs = (ports.first() + ports.count() - firstEven + 1) / 2;
        if (pairs < 1) {
            throw portsNode.error("the range has no even port for RTP");
        }
        Identities identities = new Identities(
                Range.parse(imsis, imsi -> imsi(imsi, digits)),
                digits,
                new Range(0, TMSI_COUNT),
                // The top bit says that the core allocated it.
                Range.parse(options.get("connection-id", "0x800000..0xffffff"), id -> id.integer(0x800000, 0xFFFFFF)),
                Range.parse(options.get("teid", "1..0xffffffff"), teid -> teid.integer(1L, 0xFFFFFFFFL)),
                (int) address(options.get("gtp-address", "198.19.0.1")),
                Range.parse(options.get("rtp-address", "198.18.0.1..198.18.0.254"), Identities::address),
                new Range(firstEven, pairs));
        options.refuseUnknownKeys();
        return identities;
    }

    Identities share(Shard shard) {
        UnaryOperator<Range> part = range -> range.share(shard.index(), shard.count());
        long ports = rtpPorts.count() / shard.count();
        return new Identities(
                part.apply(imsis),
                imsiDigits,
                part.apply(tmsis),
                part.apply(connectionIds),
                part.apply(teids),
                gtpAddress,
                rtpAddresses,
                new Range(rtpPorts.first() + 2 * ports * shard.index(), ports));
    }

    /** Numbers every pair of an RTP address and port, from 0. */
    public Range rtpEndpoints() {
        return new Range(0, rtpAddresses.count() * rtpPorts.count());
    }

    public int rtpAddress(long endpoint) {
        return (int) (rtpAddresses.first() + endpoint / rtpPorts.count());
    }

    public int rtpPort(long endpoint) {
        return (int) (rtpPorts.first() + 2 * (endpoint % rtpPorts.count()));
    }

    private static long imsi(YamlNode node, int digits) {
        if (!node.text().matches("\\d{6,15}") || node.text().length() != digits) {
            throw node.expected("IMSIs of 6 to 15 digits, both of the same length");
        }
        return Long.parseLong(node.text());
    }

    public static long address(YamlNode node) {
        String[] octets = node.text().split("\\.", -1);
        if (octets.length != 4 || !Stream.of(octets).allMatch(OCTET.asMatchPredicate())) {
            throw node.expected("an IPv4 address");
        }
        return Stream.of(octets).mapToLong(Long::parseLong).reduce(0, (high, low) -> high << 8 | low);
    }
}
