package io.iuload;

import java.nio.file.Path;
import java.util.List;

/** Captures of a scripted RNC against Osmocom's core, as {@code lab/} configures it. */
public final class LabCaptures {
    public static final Path DIRECTORY =
            Path.of(System.getProperty("iuload.root"), "loadgen/src/test/resources/captures");

    /** Reset, two location updates with authentication, and a call with Paging and both RAB Assignments. */
    public static final Path IU_CS = DIRECTORY.resolve("iu-cs.pcap");

    /** Reset, an attach, a Service Request, a PDP context with its RAB Assignment, and an Iu Release Request. */
    public static final Path IU_PS = DIRECTORY.resolve("iu-ps.pcap");

    private LabCaptures() {}

    public static List<Path> both() {
        return List.of(IU_CS, IU_PS);
    }
}
