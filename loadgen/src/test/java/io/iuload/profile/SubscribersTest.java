package io.iuload.profile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubscribersTest {
    private static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
    private static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";

    @TempDir
    Path directory;

    private static String filled(String text) {
        return text.replace("$K", K).replace("$OPC", OPC).replace("\\n", "\n");
    }

    private Profile read(String subscribers) throws IOException {
        Path file = Files.writeString(
                directory.resolve("p.yaml"),
                filled("flows: {f: {steps: [location-update]}}\nsubscribers: " + subscribers));
        return Profile.read(file, Profile.Overrides.NONE);
    }

    private Profile stored(Profile profile) throws IOException {
        Path file = Files.createDirectories(directory.resolve("run")).resolve("profile.yaml");
        return Profile.read(Files.writeString(file, profile.toYaml()), Profile.Overrides.NONE);
    }

    private static List<String> described(Profile profile) {
        return profile.subscribers().blocks().stream()
                .map(block -> String.join(
                        " ",
                        block.imsi() + "+" + block.count(),
                        block.msisdn().toString(),
                        HexFormat.of().formatHex(block.keys().k()),
                        HexFormat.of().formatHex(block.keys().variant()),
                        "" + block.sqn()))
                .toList();
    }

    @Test
    void aStoredProfileHasNoKeyAndStillRepeatsTheRun() throws IOException {
        Files.writeString(directory.resolve("sims.csv"), filled("imsi,k\n001019000000001,$OPC\n"));
        Profile profile = read(
                "[{imsi: 001010000000001..001010000000009, msisdn: 100, k: $K, opc: $OPC}, {file: sims.csv, op: $K}]");

        assertFalse(
                profile.toYaml().contains(K.substring(0, 8)) || profile.toYaml().contains(OPC.substring(0, 8)),
                profile.toYaml());
        assertEquals(
                List.of(filled("001010000000001+9 100 $K $OPC 0"), filled("001019000000001+1  $OPC $K 0")),
                described(profile));
        assertEquals(described(profile), described(stored(profile)));
        assertEquals(described(profile), described(stored(stored(profile))));
    }

    @Test
    void aStoredProfileSaysWhatToDoWhenItsKeysAreGone() throws IOException {
        Profile profile = read("{imsi: 001010000000001, k: $K, opc: $OPC}");
        Files.delete(directory.resolve("p.yaml"));

        String message =
                assertThrows(ProfileException.class, () -> stored(profile)).getMessage();

        assertTrue(message.endsWith("p.yaml: no such file; give k and opc here"), message);
    }

    @Test
    void readsAFileAsASpreadsheetSavesIt() throws IOException {
        Files.writeString(
                directory.resolve("sims.csv"),
                filled(
                        "Batch 7\r\n\r\nICCID;IMSI;Ki;OPc;SQN;MSISDN\r\n89;001010000000002;0x$K;$OPC;00000000002a;+49 151\r\n88;\"001010000000001\";$K; $OPC ;;7.0\r\n;;;;;\r\n"),
                StandardCharsets.UTF_16);

        assertEquals(
                List.of(filled("001010000000001+1 7 $K $OPC 0"), filled("001010000000002+1 49151 $K $OPC 42")),
                described(read("sims.csv")));
    }

    @Test
    void commentsAreSkippedAndAnErrorInAColumnThatIsNotReadCostsNoRow() throws IOException {
        Files.writeString(directory.resolve("sims.csv"), filled("""
                name,imsi,k,opc
                ########
                # Ask Anna first!
                #Bob,001010000000001,$K,$OPC
                #N/A,001010000000002,$K,$OPC
                """));

        assertEquals(List.of(filled("001010000000002+1  $K $OPC 0")), described(read("sims.csv")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {imsi: 001010000000001, k: $K0, opc: $OPC}          | | expected a key of 32 hex digits, found 33
            {imsi: 001010000000001, k: $K}                      | | "opc" or "op" is missing
            {imsi: 001010000000001, k:$K, opc: $OPC}            | | unknown key
            {imsi: $K, k: 001010000000001, opc: $OPC}           | | expected an IMSI
            {imsi: 001010000000001, k: $K, opc: $OPC, sqn: $K}  | | expected a whole number
            {imsi: 001010000000001, k: [$K], opc: $OPC}         | | expected a single value
            {imsi: 001010000000001, k: "$K, opc: $OPC}          | | not valid YAML
            {imsi: 001010000000001, k: *$K, opc: $OPC}          | | not valid YAML
            {imsi: 001010000000001, k: $K, $OPC, $OPC}          | | is given twice
            $K                                                  | | no such file
            s.csv | 001010000000001,$K,$OPC                       | no row names the columns
            s.csv | imsi,k,opc\\n$K,001010000000001,$OPC          | expected an IMSI
            s.csv | imsi,k,opc\\n1010000000001,$K,$OPC            | lost its leading zeros
            s.csv | imsi,k,opc\\n1.01E+12,$K,$OPC                 | a spreadsheet has rounded
            s.csv | imsi,k,opc\\n#DIV/0!,$K,$OPC\\n001011,$K,$OPC | s.csv:2:1: the spreadsheet has the error "#DIV/0!"
            s.csv | imsi,k,opc\\n001011,$K,$OPC\\n#N/A            | s.csv:3:1: the spreadsheet has the error "#N/A"
            s.csv | imsi;k;opc\\n#NV;$K;$OPC                      | s.csv:2:1: the spreadsheet has the error
            s.csv | imsi;k;opc\\n#¿NOMBRE?;$K;$OPC                | s.csv:2:1: the spreadsheet has the error
            s.csv | imsi;k;opc\\n#ЗНАЧ!;$K;$OPC                   | s.csv:2:1: the spreadsheet has the error
            s.csv | imsi,k,opc\\n########,$K,$OPC                 | s.csv:2:1: the spreadsheet has the error
            s.csv | imsi,k,opc\\n001011,$K,#REF!                  | s.csv:2:3: the spreadsheet has the error
            s.csv | imsi,k,opc\\n001011,Err:502,$OPC              | s.csv:2:2: the spreadsheet has the error
            s.csv | imsi,number,k,op\\n001011,4.9E+12,$K,$OPC     | has rounded this number
            s.csv | imsi,k,opc\\n001011,$K,$OPC\\n001011,$K,$OPC  | the IMSI 001011 is given twice
            """)
    void aMistakeIsNamedWithoutShowingAKey(String subscribers, String table, String expected) throws IOException {
        Files.writeString(directory.resolve("s.csv"), filled(String.valueOf(table)));

        String message =
                assertThrows(ProfileException.class, () -> read(subscribers)).getMessage();

        assertTrue(message.contains(expected), message);
        assertFalse(message.contains(K.substring(8, 16)) || message.contains(OPC.substring(8, 16)), message);
    }
}
