package io.iuload.ranap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The options cannot change in a running JVM, so these tests start one. */
class JvmOptionsTest {
    /** Makes four mistakes, and then prints each error and whether its stack trace leads back here. */
    public static final class Caller {
        private Caller() {}

        public static void main(String[] arguments) {
            List<RuntimeException> errors = new ArrayList<>();
            for (Runnable mistake : List.<Runnable>of(
                    () -> new RanapPduDecoder().wrap(new byte[2]),
                    () -> new RanapPduEncoder()
                            .wrap(new byte[0])
                            .iuReleaseCommand()
                            .protocolIes()
                            .cause()
                            .nas(1),
                    () -> new CauseDecoder().wrap(new byte[] {3, 0x40}).nas(),
                    () -> new CauseEncoder().wrap(new byte[2]).finish())) {
                try {
                    mistake.run();
                } catch (RuntimeException e) {
                    errors.add(e);
                }
            }
            for (RuntimeException error : errors) {
                boolean traced = Arrays.stream(error.getStackTrace())
                        .anyMatch(frame -> frame.getMethodName().equals("main"));
                System.out.println(error.getMessage() + (traced ? " (traced)" : ""));
            }
        }
    }

    @Test
    void aMissingExportIsNamedByEveryEncoderAndDecoder() throws IOException {
        assertEquals(
                Collections.nCopies(
                        4,
                        "the RANAP codec uses Agrona, which needs this option of the java command:"
                                + " --add-exports java.base/jdk.internal.misc=ALL-UNNAMED (traced)"),
                runCaller());
    }

    @Test
    void aPropertyGivesErrorsAStackTrace() throws IOException {
        assertEquals(
                List.of(
                        "bit 16: RANAP-PDU.criticality: the encoding ends too soon (traced)",
                        "Cause.nAS: value 1 is outside 81..96 (traced)",
                        "Cause.nAS: not present (traced)",
                        "an alternative of Cause: mandatory, but left out (traced)"),
                runCaller("--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED", "-Diuload.ranap.stackTraces=true"));
    }

    @Test
    void byDefaultAnErrorIsReusedAndHasNoStackTrace() {
        RanapPduDecoder decoder = new RanapPduDecoder();
        CodecException first = assertThrows(CodecException.class, () -> decoder.wrap(new byte[2]));
        assertSame(first, assertThrows(CodecException.class, () -> decoder.wrap(new byte[1])));
        assertEquals(0, first.getStackTrace().length);
    }

    private static List<String> runCaller(String... options) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin/java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Caller.class.getName()));
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        return new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
    }
}
