package io.iuload.bench;

import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The codec on the voice RAB Assignment Request. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 2, jvmArgsAppend = "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class CodecBenchmark {
    private final VoiceRab rab = new VoiceRab();
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final UnsafeBuffer in = new UnsafeBuffer(HexFormat.of().parseHex(VoiceRab.HEX));
    private final UnsafeBuffer out = new UnsafeBuffer(new byte[256]);
    private final List<Template.Field> fields = new ArrayList<>();
    private final Template template;

    public CodecBenchmark() {
        rab.encode(encoder.wrap(out, 0, out.capacity()), fields);
        template = encoder.finishTemplate();
    }

    /** A benchmark that made other bytes would be measuring something else. */
    @Setup
    public void checkBytes() {
        for (IntSupplier method : List.<IntSupplier>of(this::encodeVoiceRabAssignment, this::patchVoiceRabAssignment)) {
            out.setMemory(0, out.capacity(), (byte) 0);
            String hex = HexFormat.of().formatHex(out.byteArray(), 0, method.getAsInt());
            if (!hex.equals(VoiceRab.HEX)) {
                throw new IllegalStateException("not libosmo-ranap's bytes: " + hex);
            }
        }
    }

    @Benchmark
    public int encodeVoiceRabAssignment() {
        rab.encode(encoder.wrap(out, 0, out.capacity()), null);
        return encoder.finish();
    }

    @Benchmark
    public long decodeVoiceRabAssignment() {
        return VoiceRab.read(decoder.wrap(in, 0, in.capacity()));
    }

    @Benchmark
    public int patchVoiceRabAssignment() {
        int length = template.copyTo(out, 0);
        fields.get(0).put(out, 0, rab.address, 0, rab.address.capacity());
        fields.get(1).put(out, 0, rab.bindingId);
        return length;
    }
}
