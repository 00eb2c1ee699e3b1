package io.iuload.bench;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.HdrHistogram.EncodableHistogram;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;

/** A run of the command as a user starts it, read back through its reports. It must have passed. */
record LoadRun(Path directory) {
    private static final String IULOAD = "./iuload";

    static LoadRun embedded(Path directory, String... arguments) throws IOException, InterruptedException {
        Processes.run(log(directory, "run"), command(List.of("run", "--out", directory.toString()), arguments));
        return new LoadRun(directory);
    }

    /** Against an RNC in a process of its own. Both get the arguments. */
    static LoadRun linked(Path directory, String scheme, String... arguments) throws IOException, InterruptedException {
        String url = scheme + "://127.0.0.1:" + Processes.freePort();
        Path log = log(directory, "rnc");
        Process rnc = Processes.start(log, command(List.of("rnc", "--listen", url), arguments));
        try {
            Processes.run(
                    log(directory, "run"),
                    command(List.of("run", "--out", directory.toString(), "--connect", url), arguments));
        } finally {
            Processes.stop(rnc);
        }
        return new LoadRun(directory);
    }

    private static List<String> command(List<String> first, String... more) {
        return Stream.of(Stream.of(IULOAD), first.stream(), Stream.of(more))
                .flatMap(words -> words)
                .toList();
    }

    private static Path log(Path directory, String name) {
        return directory.resolveSibling(directory.getFileName() + "-" + name + ".log");
    }

    /** Returns the report without the warnings, which the log has too because it takes standard error. */
    private String report(String... options) throws IOException, InterruptedException {
        return Processes.run(log(directory, "report"), command(List.of("report", directory.toString()), options))
                .replaceAll("(?m)^warning: .*\n", "");
    }

    /** Of each second in the window. A flow has so many RANAP PDUs as it has on average in that window. */
    Rounds messagesPerSecond(int from, int to) throws IOException, InterruptedException {
        Map<String, Object> summary =
                JSON.std.mapFrom(report("--format=json", "--from=" + from + "s", "--to=" + to + "s"));
        double each = (field(summary, "messages", "sent") + field(summary, "messages", "received"))
                / field(summary, "flows", "succeeded");
        return Rounds.of(report("--format=csv", "--from=" + from + "s", "--to=" + to + "s")
                .lines()
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[3].equals("flows"))
                .mapToDouble(cells -> each
                        * Double.parseDouble(cells[5])
                        / (Double.parseDouble(cells[1]) - Double.parseDouble(cells[0]))));
    }

    /** The median service time of RAB assignment in each second, in nanoseconds. */
    Rounds serviceTime() throws IOException, InterruptedException {
        DoubleStream.Builder medians = DoubleStream.builder();
        try (HistogramLogReader log = new HistogramLogReader(
                new ByteArrayInputStream(report("--format=hlog").getBytes(StandardCharsets.UTF_8)))) {
            for (EncodableHistogram next = log.nextIntervalHistogram();
                    next != null;
                    next = log.nextIntervalHistogram()) {
                if ("rab-assignment.service".equals(next.getTag())
                        && next instanceof Histogram times
                        && times.getTotalCount() > 100) {
                    medians.add((double) times.getValueAtPercentile(50));
                }
            }
        }
        return Rounds.of(medians.build());
    }

    double bytesPerMessage(int from, int to) throws IOException, InterruptedException {
        return field(
                JSON.std.mapFrom(report("--format=json", "--from=" + from + "s", "--to=" + to + "s")),
                "generator",
                "allocatedBytesPerMessage");
    }

    private static double field(Map<String, Object> summary, String group, String name) {
        if (summary.get(group) instanceof Map<?, ?> fields && fields.get(name) instanceof Number number) {
            return number.doubleValue();
        }
        throw new IllegalStateException("the summary has no " + group + "." + name);
    }
}
