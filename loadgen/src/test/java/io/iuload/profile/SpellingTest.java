package io.iuload.profile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A profile means the same however it was saved, and however its units are written. */
class SpellingTest {
    private static final String FLOWS = "flows: {f: {steps: [page]}}\n";
    private static final String PLAIN = """
            # Zürich
            name: Zürich
            seed: 1
            flows:
              f:
                steps:
                  - page
                  - hold: 250µs
            load: {rate: 5/s, for: 1s}
            """;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void inAnyEncodingAndWithAnyLineEnd(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                Path file =
                        Files.write(directory.resolve("p.yaml"), (mark + PLAIN.replace("\n", end)).getBytes(encoding));
                assertEquals(
                        Profile.of("p", PLAIN).toYaml(),
                        Profile.read(file, Profile.Overrides.NONE).toYaml());
            }
        }
    }

    @Test
    void aValueLeftEmptyIsStoredEmpty() {
        Profile given = Profile.of("p", """
                flows:
                  f:
                    steps:
                      - page:
                      - repeat: {times: 2, steps: [{rab-setup: {wait: , bearer: amr-12.2}}]}
                timers:
                """);
        Profile stored = Profile.of("p", given.toYaml());
        assertEquals(given.source().toJsonTree(), stored.source().toJsonTree(), given.toYaml());
    }

    @Test
    void aCodePageIsNotGuessed() throws IOException {
        Path file = Files.write(directory.resolve("p.yaml"), PLAIN.getBytes(StandardCharsets.ISO_8859_1));
        assertEquals(
                file + ":1:4: not UTF-8 text; save it as UTF-8",
                refusal(() -> Profile.read(file, Profile.Overrides.NONE)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5 s | 5e9
            5\u00A0s | 5e9
            1.5m | 90e9
            2 Minutes | 120e9
            1h30m | 5400e9
            1 h 30 min 5 sec | 5405e9
            250 \u03BCs | 250e3
            50 MS | 50e6
            1 500 ms | 1.5e9
            1e-3s | 1e6
            """)
    void times(String text, double nanos) {
        assertEquals((long) nanos, node(text).durationNanos());
    }

    @ParameterizedTest
    @CsvSource({"2k/s,2000", "2 K / sec,2000", "1.5M/min,25000", "2k,2000", "10_000/s,10000", "7200 /hour,2", "1e3,1000"
    })
    void rates(String text, double rate) {
        assertEquals(rate, node(text).rate(), 1e-9);
    }

    @Test
    void sharesBitRatesCountsAndFlags() {
        assertEquals(0.999, node("99.9 %").share(), 1e-12);
        assertEquals(0.999, node("99.9\u202F%").share(), 1e-12);
        assertEquals(
                List.of(384_000L, 384_000L, 14_400_000L),
                Stream.of("384 kbit/s", "384Kbps", "14.4 Mb/s")
                        .map(text -> node(text).bitRate(1, 1 << 30))
                        .toList());
        assertEquals(
                List.of(100_000, 1_500_000, 1_000_000, 10, 255),
                Stream.of("100k", "1.5 M", "1_000_000", "010", "0XFF")
                        .map(text -> node(text).integer(0, 1 << 30))
                        .toList());
        assertEquals(
                List.of(true, false), List.of(node("Yes").bool(), node("off").bool()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1M",
                "1,5s",
                "1 5s",
                "30m1h",
                "1s1s",
                "1h30",
                "5",
                "-1s",
                "1e99s",
                "5 \u039CS",
                "1.5k",
                "2m/s",
                "1 kB/s"
            })
    void whatMayMeanTwoThingsIsNoTime(String text) {
        assertTrue(refusal(() -> node(text).durationNanos()).startsWith("here: expected a time"));
    }

    @Test
    void norIsItAnyOtherQuantity() {
        assertTrue(refusal(() -> node("1,500/s").rate()).contains("with a decimal point, and no commas"));
        refusal(() -> node("2m/s").rate());
        refusal(() -> node("48 kB/s").bitRate(1, 1 << 30));
        refusal(() -> node("1.0005k").integer(0, 1 << 30));
        refusal(() -> node("1.2E+5").integer(0, 1 << 30));
    }

    @Test
    void bothEndsOfARampTakeTheOnlyUnit() {
        Segment ramp = Profile.of("p", FLOWS + "load: {ramp: 3600 .. 7.2k/h, for: 1s}")
                .load()
                .segments()
                .get(0);
        assertEquals(List.of(1.0, 2.0), List.of(ramp.fromRate(), ramp.toRate()));
    }

    @Test
    void aDurationOnTheCommandLineKeepsALowRateExact() throws IOException {
        Path file = Files.writeString(directory.resolve("p.yaml"), FLOWS + "load: {rate: 1/h, for: 1h}");
        assertEquals(
                240,
                Profile.read(file, new Profile.Overrides(null, "10d", null)).plannedFlows(),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "'", "\""})
    void leadingZerosStayQuotedOrNotAndWhenStored(String quote) {
        Profile given = Profile.of(
                "p", FLOWS + "identities: {imsi: Q001010000000017Q}\nnetwork: {plmn: Q001-001Q}".replace("Q", quote));
        for (Profile profile : List.of(given, Profile.of("p", given.toYaml()))) {
            assertEquals(1_010_000_000_017L, profile.identities().imsis().first());
            assertEquals(15, profile.identities().imsiDigits());
            assertEquals(0x000110, profile.network().plmn());
        }
    }

    @Test
    void anAliasMayBeUsedOften() {
        String flows = IntStream.range(0, 200).mapToObj(i -> ", f" + i + ": *f").collect(Collectors.joining());
        assertEquals(
                201,
                Profile.of("p", "flows: {f: &f {steps: [page]}" + flows + "}")
                        .flows()
                        .size());
    }

    private static YamlNode node(String text) {
        return YamlNode.scalar("here", text);
    }

    private static String refusal(Executable reading) {
        return assertThrows(ProfileException.class, reading).getMessage();
    }
}
