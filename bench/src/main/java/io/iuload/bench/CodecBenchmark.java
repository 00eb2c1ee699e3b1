package io.iuload.bench;

import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** The codec on the voice RAB Assignment Request. Each call takes the next of the variants. */
public class CodecBenchmark extends Timed {
    private final VoiceRab rab = new VoiceRab();
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final byte[] copy = new byte[256];
    private final UnsafeBuffer out = new UnsafeBuffer(copy);
    private final byte[] variants = new byte[VoiceRab.VARIANTS * copy.length];
    private final UnsafeBuffer in = new UnsafeBuffer(variants);
    private final Template template;
    private final Template.Field address;
    private final Template.Field bindingId;
    private final int length;
    private int turn;

    public CodecBenchmark() {
        for (int variant = 0; variant < VoiceRab.VARIANTS; variant++) {
            rab.encode(encoder.wrap(in, variant * copy.length, copy.length), variant, 1, null);
            encoder.finish();
        }
        List<Template.Field> fields = new ArrayList<>();
        rab.encode(encoder.wrap(out, 0, out.capacity()), 0, 1, fields);
        template = encoder.finishTemplate();
        address = fields.get(0);
        bindingId = fields.get(1);
        length = template.length();
    }

    /** A benchmark that made other bytes would be measuring something else. */
    @Setup
    public void checkBytes() {
        List<String> encoded = results(this::encodeVoiceRabAssignment);
        if (!encoded.get(0).equals(VoiceRab.HEX)
                || !encoded.equals(results(this::patchVoiceRabAssignment))
                || !encoded.equals(results(this::copyVoiceRabAssignment))) {
            throw new IllegalStateException("not libosmo-ranap's bytes: " + encoded);
        }
    }

    /** What a method leaves of each variant, as hex. */
    List<String> results(IntSupplier method) {
        List<String> results = new ArrayList<>();
        for (turn = 0; turn < VoiceRab.VARIANTS; ) {
            Arrays.fill(copy, (byte) 0);
            results.add(HexFormat.of().formatHex(copy, 0, method.getAsInt()));
        }
        return results;
    }

    private int next() {
        return turn++ & (VoiceRab.VARIANTS - 1);
    }

    @Benchmark
    public int encodeVoiceRabAssignment() {
        rab.encode(encoder.wrap(out, 0, out.capacity()), next(), 1, null);
        return encoder.finish();
    }

    @Benchmark
    public long decodeVoiceRabAssignment() {
        return VoiceRab.read(decoder.wrap(in, next() * copy.length, length));
    }

    @Benchmark
    public int patchVoiceRabAssignment() {
        int variant = next();
        int size = template.copyTo(out, 0);
        address.put(out, 0, rab.addresses, variant * VoiceRab.NSAP_OCTETS, VoiceRab.NSAP_OCTETS);
        bindingId.put(out, 0, VoiceRab.bindingId(variant));
        return size;
    }

    /** What patching is measured against. */
    @Benchmark
    public int copyVoiceRabAssignment() {
        System.arraycopy(variants, next() * copy.length, copy, 0, length);
        return length;
    }
}
