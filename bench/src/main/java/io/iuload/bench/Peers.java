package io.iuload.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;

/** libosmo-ranap and SIPp. */
final class Peers {
    private static final String OSMOCOM = "bench/target/osmo_ranap";
    private static final int CALLS = 40_000;
    /** INVITE, 180, 200, ACK, BYE and 200. */
    private static final int MESSAGES_IN_CALL = 6;

    private static final int SIPP_ROUNDS = 3;

    private final Path work;

    Peers(Path work) {
        this.work = work;
    }

    /** For each variant: the same PDU, and the same sum of all its fields. */
    void checkCodec() throws IOException, InterruptedException {
        CodecBenchmark ours = new CodecBenchmark();
        List<String> expected = ours.results(ours::encodeVoiceRabAssignment).stream()
                .map(hex -> hex + " " + ours.decodeVoiceRabAssignment())
                .toList();
        List<String> theirs = Processes.run(work.resolve("osmocom-check.log"), List.of(OSMOCOM, "check"))
                .lines()
                .toList();
        if (!theirs.equals(expected)) {
            throw new IOException("libosmo-ranap gives " + theirs + ", and iuload " + expected);
        }
    }

    /** Nanoseconds to {@code encode} or {@code decode}. */
    Rounds osmocom(String operation) throws IOException, InterruptedException {
        return Rounds.of(Processes.run(work.resolve("osmocom-" + operation + ".log"), List.of(OSMOCOM, operation))
                .lines()
                .mapToDouble(Double::parseDouble));
    }

    /** Messages a second between its built-in client and server, with as many calls at once as we have flows. */
    Rounds sipp() throws IOException, InterruptedException {
        DoubleStream.Builder rates = DoubleStream.builder();
        for (int round = 0; round < SIPP_ROUNDS; round++) {
            int port = Processes.freePort();
            Process server = Processes.start(work.resolve("sipp-uas.log"), sipp("uas -p " + port));
            try {
                Thread.sleep(500);
                long start = System.nanoTime();
                Processes.run(
                        work.resolve("sipp-uac.log"),
                        sipp("uac -r 1000000 -l 512 -m " + CALLS + " -p " + Processes.freePort() + " 127.0.0.1:"
                                + port));
                rates.add(CALLS * MESSAGES_IN_CALL * 1e9 / (double) (System.nanoTime() - start));
            } finally {
                Processes.stop(server);
            }
        }
        return Rounds.of(rates.build());
    }

    private static List<String> sipp(String arguments) {
        return List.of(("sipp -t t1 -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -nostdin -sn " + arguments).split(" "));
    }
}
