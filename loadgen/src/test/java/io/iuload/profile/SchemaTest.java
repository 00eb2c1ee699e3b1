package io.iuload.profile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.jr.ob.JSON;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("iuload.root"));
    private static final Path FILE = ROOT.resolve("docs/profile.schema.json");
    private static final Path PROBED = ROOT.resolve("loadgen/src/test/resources/schema");

    private static Schema schema;

    @BeforeAll
    static void readSchema() throws IOException {
        schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(Files.readString(FILE));
    }

    static Stream<Path> profiles() {
        return Stream.of("profiles", "examples", "loadgen/src/test/resources/format-1/profiles", PROBED.toString())
                .flatMap(directory -> Stream.of(ROOT.resolve(directory).toFile().listFiles()))
                .filter(file -> file.getName().endsWith(".yaml"))
                .map(file -> file.toPath())
                .sorted();
    }

    @Test
    void itHasTheKeysAndWordsThatTheParserTakesAndNoOthers() throws IOException {
        SchemaProbe probe = new SchemaProbe(JSON.std.mapFrom(FILE.toFile()));
        for (String name : List.of("core.yaml", "answering.yaml", "ues.yaml")) {
            Profile profile = Profile.read(PROBED.resolve(name), Profile.Overrides.NONE);
            Plan.check(profile, 1);
            probe.walk(profile);
        }
        assertEquals("", String.join("\n", probe.differences()), """
                Edit docs/profile.schema.json at these places: a key goes under "properties", and a word into "enum".
                Use a new step in a profile of loadgen/src/test/resources/schema, so that its options are reached.
                What a released iuload took must not be removed: mend the parser instead.
                """);
    }

    /** As an editor reads them, with numbers and flags where the parser sees text. */
    @ParameterizedTest
    @MethodSource("profiles")
    void itAcceptsWhatTheParserAccepts(Path file) throws IOException {
        assertEquals(List.of(), validate(Files.readString(file)), "edit docs/profile.schema.json");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "flows: {f: {steps: [paeg]}}",
                "flows: {f: {steps: [{page: {drx: 5}}]}}",
                "flows: {f: {steps: [{page: cs, hold: 1s}]}}",
                "flows: {f: {steps: [page, {repeat: {times: 2, steps: [{hold: long}]}}]}}",
                "flows: {f: {domain: ps}}",
                "flows: {f: {steps: [page]}}\nthresholds: {paging: {q99: 1s}}"
            })
    void itRefusesWhatTheParserRefuses(String yaml) throws IOException {
        assertThrows(ProfileException.class, () -> Plan.check(Profile.of("p", yaml), 1));
        assertNotEquals(List.of(), validate(yaml));
    }

    private static List<?> validate(String yaml) throws IOException {
        Object tree = new org.snakeyaml.engine.v2.api.Load(
                        LoadSettings.builder().setSchema(new CoreSchema()).build())
                .loadFromString(yaml);
        return schema.validate(JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(tree), InputFormat.JSON);
    }
}
