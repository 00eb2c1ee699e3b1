package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inside RANAP, tshark leaves most RRC containers unread. So each one is taken from a run and given to it alone. */
class RrcContainersIT {
    private static final int USER_LINK_TYPE = 147;
    private static final String TO_TARGET = "rrc.s_to_trnc_cont";
    private static final String PROFILE = """
            flows:
              all:
                steps:
                  - relocate-in: {from: gsm, cancel: true}
                  - relocate-in: {from: gsm, integrity: uia2, encryption: uea2, cancel: true}
                  - relocate-in: {integrity: absent, cancel: true}
                  - relocate-in: {encryption: absent}
                  - relocate
                  - iu-release
                  - relocate-in: amr-12.2
                  - relocate-out
                  - page
                  - relocate-out
            load: {flows: 1, rate: 10/s}
            """;

    @TempDir
    Path directory;

    @Test
    void tsharkReadsEveryContainerToItsLastField() throws Exception {
        Needs.program("tshark");
        Files.writeString(directory.resolve("p.yaml"), PROFILE);
        Program iuload = Program.iuload(directory, "run p.yaml --idle backoff --pcap run.pcap");
        // A machine that stalls may make the run invalid, which says nothing against its bytes.
        assertTrue(iuload.exitCode() == 0 || iuload.exitCode() == 3, iuload.out() + iuload.err());
        Set<String> toTarget = containers("ranap.RelocationRequest_element || ranap.RelocationRequired_element");
        Set<String> back = containers("ranap.RelocationRequestAcknowledge_element || ranap.RelocationCommand_element");

        assertEquals(
                Set.of("1 0003 0002 1", "1 0007 0006 1"),
                dissect(
                        TO_TARGET,
                        toTarget,
                        "[0-3]",
                        "gsm_a.classmark3.umts_fdd_rat_cap",
                        "rrc.cipheringAlgorithmCap",
                        "rrc.integrityProtectionAlgorithmCap",
                        "rrc.ul_MeasurementsFDD"));
        // Both statuses are 0 for started. The source is RNC 1 or 2, or 4095 where the core stands in.
        assertEquals(
                Set.of(
                        "fff0 1 1 1,2,3,4",
                        "fff0 1 0 1,2,3,4",
                        "fff0 0 0 1,2,3,4",
                        "0010 1 0 1,2,3,4",
                        "0020 0 0 1,2,3,4",
                        "0020 1 1 1,2,3,4"),
                dissect(
                        TO_TARGET,
                        toTarget,
                        "[^0-3]",
                        "rrc.srnc_Identity",
                        "rrc.cipheringStatus",
                        "rrc.integrityProtectionStatus",
                        "rrc.rb_Identity"));
        assertEquals(
                Set.of("0010 10700 24"),
                dissect(
                        "rrc.irat.ho_to_utran_cmd",
                        back,
                        "0",
                        "rrc.srnc_Identity",
                        "rrc.uarfcn_DL",
                        "rrc.maxAllowedUL_TX_Power"));
        assertEquals(
                Set.of("0010 0 1", "0020 0 1", "fff0 0 1"),
                dissect(
                        "rrc.t_to_srnc_cont",
                        back,
                        "[^0]",
                        "rrc.srnc_Identity",
                        "rrc.rrc_StateIndicator",
                        "rrc.dl_CounterSynchronisationInfo_element"));
    }

    private Set<String> containers(String filter) throws Exception {
        return Tshark.lines(directory, "run.pcap", List.of("-Y", filter), "ranap.rRC_Container");
    }

    /** Returns the fields of each container whose first hex digit fits, followed by whatever tshark complains of. */
    private Set<String> dissect(String protocol, Set<String> containers, String firstDigit, String... fields)
            throws Exception {
        ByteBuffer pcap = ByteBuffer.allocate(1 << 16)
                .putInt(0xA1B2C3D4)
                .putInt(0x00020004)
                .putLong(0)
                .putInt(1 << 16)
                .putInt(USER_LINK_TYPE);
        containers.stream()
                .filter(hex -> hex.matches(firstDigit + ".*"))
                .map(HexFormat.of()::parseHex)
                .forEach(octets -> pcap.putLong(0)
                        .putInt(octets.length)
                        .putInt(octets.length)
                        .put(octets));
        Files.write(directory.resolve("rrc.pcap"), Arrays.copyOf(pcap.array(), pcap.position()));
        return Tshark.lines(
                directory,
                "rrc.pcap",
                List.of("-o", "uat:user_dlts:\"User 0 (DLT=147)\",\"" + protocol + "\",\"0\",\"\",\"0\",\"\""),
                Stream.concat(Stream.of(fields), Stream.of("_ws.malformed", "_ws.expert.message"))
                        .toArray(String[]::new));
    }
}
