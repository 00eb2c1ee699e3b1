package io.iuload.cli;

import io.iuload.capture.CaptureRecorder;
import io.iuload.profile.YamlNode;
import io.iuload.run.HotThreads;
import io.iuload.run.IdleMode;
import io.iuload.run.Taps;
import io.iuload.transport.link.LinkUrl;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.agrona.concurrent.SystemNanoClock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that all commands which send have in common. */
final class LinkOptions {
    @Option(
            names = "--connect",
            paramLabel = "URL",
            description = "Connect to a peer: sctp://, sctp+udp://, tcp:// or aeron://, then HOST:PORT. Repeatable.")
    private List<String> connect = List.of();

    @Option(
            names = "--listen",
            paramLabel = "URL",
            description = "Wait for a peer to connect to this URL, written as for --connect. Repeatable.")
    private List<String> listen = List.of();

    @Option(names = "--pcap", paramLabel = "FILE", description = "Capture what is sent and received, for Wireshark.")
    private @Nullable Path pcap;

    @Option(names = "--print", description = "Print each message on standard error. For a few flows only.")
    private boolean print;

    @Option(
            names = "--idle",
            paramLabel = "spin|yield|backoff",
            description =
                    "How a polling thread waits for messages. spin is the most exact, and backoff uses the least CPU. Default: spin if each thread has a CPU core.")
    private @Nullable IdleMode idle;

    @Option(
            names = "--pin",
            paramLabel = "CORES",
            description = "Pin threads to these CPU cores, such as 2,4-7: first the workers, then an embedded peer.")
    private @Nullable String pin;

    /** Puts the shard's number into the addresses and the capture's name. */
    void applyShard(ShardOptions shards) {
        connect = connect.stream().map(shards.shard()::replacePlaceholder).toList();
        listen = listen.stream().map(shards.shard()::replacePlaceholder).toList();
        pcap = pcap == null ? null : shards.pathOfShard("--pcap", pcap);
    }

    /** Those that listen come first, as one of them may have to decide the UDP port of SCTP. */
    List<LinkUrl> urls() {
        return Stream.concat(
                        listen.stream().map(url -> LinkUrl.parse(url, true)),
                        connect.stream().map(url -> LinkUrl.parse(url, false)))
                .toList();
    }

    HotThreads threads(int count) {
        List<Integer> cores = pin == null ? List.of() : HotThreads.cores(YamlNode.scalar("--pin", pin));
        return new HotThreads(idle(count), cores);
    }

    /** A peer on this host has a hot thread too. */
    private IdleMode idle(int ownHotThreads) {
        int hotThreads = ownHotThreads
                + (urls().stream().anyMatch(url -> url.address().getAddress().isLoopbackAddress()) ? 1 : 0);
        // libusrsctp does its work on threads of its own.
        hotThreads += urls().stream().anyMatch(url -> url.scheme().startsWith("sctp")) ? 1 : 0;
        if (idle == null && IdleMode.suitedTo(hotThreads) != IdleMode.SPIN) {
            System.err.printf(
                    Locale.ROOT,
                    "%d polling threads share %d CPU cores, so they yield instead of spinning. The highest latencies may be higher.%n",
                    hotThreads,
                    Runtime.getRuntime().availableProcessors());
        }
        return idle != null ? idle : IdleMode.suitedTo(hotThreads);
    }

    Taps openTaps(@Nullable Path profile) throws IOException {
        if (pcap != null && profile != null && Files.exists(pcap) && Files.isSameFile(pcap, profile)) {
            throw new FileSystemException(pcap.toString(), null, "is the profile; the capture would overwrite it");
        }
        return new Taps(
                pcap == null ? null : new CaptureRecorder(pcap, SystemNanoClock.INSTANCE),
                print ? System.err::println : null);
    }

    /** A capture that failed is only a warning, as the results of the run do not depend on it. */
    void close(Taps taps) {
        CaptureRecorder capture = taps.capture();
        if (capture == null) {
            return;
        }
        try {
            capture.close();
        } catch (IOException e) {
            System.err.println("warning: " + pcap + " is incomplete: " + Main.describe(e));
        }
        if (capture.droppedMessages() > 0) {
            System.err.printf(
                    Locale.ROOT,
                    "warning: %s lacks %,d messages, as it could not be written fast enough%n",
                    pcap,
                    capture.droppedMessages());
        }
    }
}
