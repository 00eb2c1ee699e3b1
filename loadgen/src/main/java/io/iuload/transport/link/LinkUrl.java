package io.iuload.transport.link;

import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A link as the command line gives it: {@code SCHEME://HOST[,HOST]:PORT[?OPTION=VALUE&...]}. */
public record LinkUrl(
        String text,
        boolean listens,
        String scheme,
        List<InetSocketAddress> addresses,
        List<InetSocketAddress> local,
        int streams,
        int udpPort,
        int localUdpPort,
        OptionalInt rncId,
        Optional<Domain> domain) {
    private static final List<String> SCHEMES = List.of("sctp", "sctp+udp", "tcp", "aeron");
    private static final Pattern FORM = Pattern.compile("([^:]+)://([^?]+?)/?(?:\\?(.*))?");

    public static LinkUrl parse(String text, boolean listens) {
        YamlNode node = YamlNode.scalar((listens ? "--listen " : "--connect ") + text, text);
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw node.error("expected SCHEME://HOST:PORT, where the scheme is one of " + String.join(", ", SCHEMES));
        }
        String scheme = node.derive(parts.group(1)).word("scheme", SCHEMES);
        YamlNode query = node.derive("");
        for (String pair :
                parts.group(3) == null ? new String[0] : parts.group(3).split("&", -1)) {
            String[] halves = pair.split("=", 2);
            query = query.with(halves[0], node.derive(halves.length == 2 ? halves[1] : ""));
        }
        Options options = query.options();
        boolean sctp = scheme.startsWith("sctp");
        boolean udp = scheme.equals("sctp+udp");
        List<InetSocketAddress> addresses = addresses(node.derive(parts.group(2)), 1, sctp);
        int port = addresses.get(0).getPort();
        LinkUrl url = new LinkUrl(
                text,
                listens,
                scheme,
                addresses,
                listens || scheme.equals("aeron")
                        ? List.of()
                        : options.find("local")
                                .map(given -> addresses(given, 0, sctp))
                                .orElse(List.of()),
                sctp ? options.get("streams", "17").integer(2, 1024) : 1,
                udp ? options.get("udp-port", Integer.toString(port)).integer(1, 65535) : 0,
                udp && !listens ? options.get("local-udp-port", "0").integer(0, 65535) : 0,
                options.find("rnc").stream().mapToInt(id -> id.integer(0, 4095)).findFirst(),
                options.find("domain").map(domain -> domain.oneOf(Domain.class)));
        options.refuseUnknownKeys();
        return url;
    }

    private static List<InetSocketAddress> addresses(YamlNode node, int lowestPort, boolean multiHomed) {
        int colon = node.text().lastIndexOf(':');
        if (colon <= 0 || node.text().endsWith("]")) {
            throw node.error("expected HOST:PORT, found \"" + node.text() + "\"");
        }
        int port = node.derive(node.text().substring(colon + 1)).integer(lowestPort, 65535);
        List<InetSocketAddress> addresses = new ArrayList<>();
        for (String host : node.text().substring(0, colon).split(",", -1)) {
            try {
                if (host.isEmpty()) {
                    throw new UnknownHostException();
                }
                addresses.add(new InetSocketAddress(InetAddress.getAllByName(host)[0], port));
            } catch (UnknownHostException e) {
                throw node.error("unknown host \"" + host + "\"");
            }
        }
        if (addresses.size() > 1 && !multiHomed) {
            throw node.error("only SCTP can have several addresses");
        }
        return addresses;
    }

    public InetSocketAddress address() {
        return addresses.get(0);
    }

    /** A listening endpoint is bound when this returns. */
    public Endpoint endpoint() throws IOException {
        try {
            return switch (scheme) {
                case "tcp" -> new TcpEndpoint(this);
                case "aeron" -> new AeronEndpoint(this);
                default -> new SctpEndpoint(this);
            };
        } catch (IOException e) {
            throw new IOException(text + ": " + e.getMessage(), e);
        }
    }
}
