package io.iuload.bench;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** A whole flow through both roles on one thread, a message at a time. */
@Warmup(iterations = 12, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class FlowBenchmark extends Timed {
    private static final Map<String, String> STEPS = Map.of(
            "voice-call", "{domain: cs, steps: [page, common-id, rab-setup: amr-12.2, iu-release]}",
            "inbound-relocation", "{domain: ps, steps: [relocate-in: interactive-384k, iu-release]}");

    @Param({"voice-call", "inbound-relocation"})
    public String flow;

    /** How many such flows the profile has to choose from. */
    @Param("1")
    public int flows;

    private Pair pair;

    @Setup
    public void connect() {
        String all = IntStream.range(0, flows)
                .mapToObj(i -> "f" + i + ": " + STEPS.get(flow))
                .collect(Collectors.joining(", "));
        pair = new Pair("flows: {" + all + "}\nload: [{population: 512, fill: unlimited, for: 1h}]", () -> {});
    }

    @Benchmark
    public long wholeFlow() {
        return pair.start();
    }

    @TearDown
    public void check() {
        pair.check(0);
    }
}
