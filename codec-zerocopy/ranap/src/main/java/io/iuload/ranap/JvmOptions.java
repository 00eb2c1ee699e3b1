package io.iuload.ranap;

import org.agrona.DirectBuffer;

/** Reads and checks the options of the JVM that the codec depends on. */
final class JvmOptions {
    /** If this is set, each {@link CodecException} is a new one with a stack trace. */
    static final boolean STACK_TRACES = Boolean.getBoolean("iuload.ranap.stackTraces");

    private static final String UNSAFE_PACKAGE = "jdk.internal.misc";

    private JvmOptions() {}

    /**
     * Call this before the first use of an Agrona buffer. Without the export, Agrona fails in a static initialiser, with
     * an error that does not name the option.
     */
    static void requireUnsafeExport() {
        Module agrona = DirectBuffer.class.getModule();
        if (!Object.class.getModule().isExported(UNSAFE_PACKAGE, agrona)) {
            throw new IllegalStateException("the RANAP codec uses Agrona, which needs this option of the java command:"
                    + " --add-exports java.base/" + UNSAFE_PACKAGE + "="
                    + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }
}
