package io.iuload.bench;

import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A RAB Assignment Request for several voice RABs, up to the standard's limit. */
public class RabListBenchmark extends Timed {
    private static final int ROOM = 1 << 15;

    @Param({"1", "16", "256"})
    public int rabs;

    private final VoiceRab rab = new VoiceRab();
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[2 * ROOM]);
    private int length;
    private int turn;

    @Setup
    public void encodeInputs() {
        encode();
        length = encode();
    }

    @Benchmark
    public int encode() {
        int variant = turn++ & 1;
        rab.encode(encoder.wrap(buffer, variant * ROOM, ROOM), variant, rabs, null);
        return encoder.finish();
    }

    @Benchmark
    public long decode() {
        return VoiceRab.read(decoder.wrap(buffer, (turn++ & 1) * ROOM, length));
    }
}
