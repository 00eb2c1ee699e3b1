package io.iuload.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs iuload and each peer in turn, and prints a table. {@code bench/compare} starts it, in the checkout's root. */
public final class Compare {
    private static final String MAX_THROUGHPUT = "profiles/max-throughput.yaml";

    /** One or more rows, which can be asked for by name. */
    private interface Part {
        void measure() throws IOException, InterruptedException, RunnerException;
    }

    private final Path work;
    private final Peers peers;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final Map<String, Double> allocated = new LinkedHashMap<>();

    private Compare(Path work) {
        this.work = work;
        peers = new Peers(work);
        parts.put("codec", this::codec);
        parts.put("flows", this::flows);
        parts.put("tcp", this::tcp);
        parts.put("latency", this::latency);
        parts.put("memory", Compare::memory);
        parts.put("held", this::held);
        parts.put("allocation", this::allocation);
    }

    public static void main(String[] names) throws InterruptedException, RunnerException {
        try {
            Compare compare = new Compare(Files.createTempDirectory(Path.of("bench", "target"), "compare-"));
            if (!compare.parts.keySet().containsAll(List.of(names))) {
                throw new IOException("the parts are " + String.join(", ", compare.parts.keySet()));
            }
            System.out.println("| Measure | iuload | Against | | Ratio |\n|---|---|---|---|---|");
            for (Map.Entry<String, Part> part : compare.parts.entrySet()) {
                if (names.length == 0 || List.of(names).contains(part.getKey())) {
                    part.getValue().measure();
                }
            }
            System.err.println("The runs and their logs are in " + compare.work);
        } catch (IOException e) {
            System.err.println("compare: " + e.getMessage());
            System.exit(2);
        }
    }

    private void codec() throws IOException, InterruptedException, RunnerException {
        peers.checkCodec();
        Rounds encode = jmh("encodeVoiceRabAssignment");
        Rounds theirEncode = peers.osmocom("encode");
        timesAsFast(
                "Encode the voice RAB Assignment Request",
                encode,
                "libosmo-ranap",
                theirEncode,
                " ns",
                theirEncode.median() / encode.median());
        Rounds decode = jmh("decodeVoiceRabAssignment");
        Rounds theirDecode = peers.osmocom("decode");
        timesAsFast(
                "Decode it, reading every field",
                decode,
                "libosmo-ranap",
                theirDecode,
                " ns",
                theirDecode.median() / decode.median());
        timesAsLong(
                "Patch it from a template",
                jmh("patchVoiceRabAssignment"),
                "a bare copy",
                jmh("copyVoiceRabAssignment"));
    }

    private void flows() throws IOException, InterruptedException, RunnerException {
        LoadRun run = LoadRun.embedded(work.resolve("flows"), MAX_THROUGHPUT);
        allocated.put("Aeron IPC", run.bytesPerMessage(2, 10));
        share(
                "Messages in whole flows",
                run.messagesPerSecond(0, 10),
                "raw Aeron IPC",
                jmh("rawAeronIpc").perSecond());
    }

    private void tcp() throws IOException, InterruptedException {
        LoadRun run = LoadRun.linked(work.resolve("tcp"), "tcp", "bench/profiles/linked.yaml");
        allocated.put("TCP", run.bytesPerMessage(10, 20));
        Rounds ours = run.messagesPerSecond(10, 20);
        Rounds sipp = peers.sipp();
        timesAsFast("Messages over TCP, two processes", ours, "SIPp", sipp, "/s", ours.median() / sipp.median());
    }

    private void latency() throws IOException, InterruptedException, RunnerException {
        LoadRun run = LoadRun.embedded(work.resolve("latency"), MAX_THROUGHPUT, "--rate=10000", "--duration=8s");
        timesAsLong(
                "Median service time at 10,000 flows/s",
                run.serviceTime(),
                "raw Aeron IPC round trip",
                jmh("rawAeronRoundTrip"));
    }

    private static void memory() {
        double bytes = MemoryPerUe.bytesPerUe();
        row("Memory for each held UE with one RAB", text("%.0f B", bytes), "", "", "");
    }

    private void held() throws IOException, InterruptedException {
        Rounds many = LoadRun.embedded(work.resolve("held-1m"), "bench/profiles/held-1m.yaml")
                .messagesPerSecond(6, 16);
        Rounds few = LoadRun.embedded(work.resolve("held-10k"), "bench/profiles/held-10k.yaml")
                .messagesPerSecond(6, 16);
        share("Messages with 1,000,000 UEs held", many, "the same with 10,000", few);
    }

    /** With the links of the other parts that have run. */
    private void allocation() throws IOException, InterruptedException {
        allocated.put(
                "Aeron UDP",
                LoadRun.linked(work.resolve("udp"), "aeron", "profiles/default.yaml")
                        .bytesPerMessage(3, 10));

        String each = allocated.entrySet().stream()
                .map(link -> text("%s %.3f B", link.getKey(), link.getValue()))
                .collect(Collectors.joining(", "));
        row("Allocation for each message, in steady state", each, "", "", "");
    }

    private Rounds jmh(String method) throws RunnerException {
        RunResult result = new Runner(new OptionsBuilder()
                        .include("\\." + method + "$")
                        .shouldFailOnError(true)
                        .output(work.resolve(method + ".log").toString())
                        .build())
                .runSingle();
        return Rounds.of(result.getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .mapToDouble(round -> round.getPrimaryResult().getScore()));
    }

    private static void timesAsFast(
            String measure, Rounds ours, String peer, Rounds theirs, String unit, double ratio) {
        row(measure, ours.format(unit), peer, theirs.format(unit), text("%.1fx as fast", ratio));
    }

    private static void timesAsLong(String measure, Rounds ours, String peer, Rounds theirs) {
        row(
                measure,
                ours.format(" ns"),
                peer,
                theirs.format(" ns"),
                text("%.1fx as long", ours.median() / theirs.median()));
    }

    private static void share(String measure, Rounds ours, String peer, Rounds theirs) {
        double percent = 100 * ours.median() / theirs.median();
        row(measure, ours.format("/s"), peer, theirs.format("/s"), text("%.1f%%", percent));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    private static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
