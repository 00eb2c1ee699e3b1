package io.iuload.bench;

import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The typical PDUs, encoded field by field, and decoded to where each field is checked and has its value. */
public class PduBenchmark extends Timed {
    private static final int VARIANTS = 16;
    private static final int ROOM = 512;

    @Param
    public TypicalPdus.Name pdu = TypicalPdus.Name.INITIAL_UE_MESSAGE;

    private final TypicalPdus pdus = new TypicalPdus();
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[VARIANTS * ROOM]);
    private int length;
    private int turn;

    @Setup
    public void encodeInputs() {
        for (int i = 0; i < VARIANTS; i++) {
            length = encode();
        }
    }

    @Benchmark
    public int encode() {
        int variant = turn++ & (VARIANTS - 1);
        pdus.encode(pdu, encoder.wrap(buffer, variant * ROOM, ROOM), variant);
        return encoder.finish();
    }

    @Benchmark
    public RanapPduDecoder decode() {
        return decoder.wrap(buffer, (turn++ & (VARIANTS - 1)) * ROOM, length);
    }
}
