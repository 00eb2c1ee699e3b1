package io.iuload.recording.counters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.csv.CsvException;
import io.iuload.csv.CsvFile;
import io.iuload.profile.Profile;
import io.iuload.recording.BaseProfile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CounterExportTest {
    private static final CounterExport.Settings NONE =
            new CounterExport.Settings(Map.of(), null, null, null, null, null, null);

    private static CounterExport read(String text, CounterExport.Settings settings) throws IOException {
        byte[] octets = text.replace('|', '\n').getBytes(UTF_8);
        return new CounterExport(CsvFile.read("t.csv", new ByteArrayInputStream(octets)), settings, BaseProfile.NONE);
    }

    /** The flows that arrive in each period. */
    private static List<Long> counts(String text, CounterExport.Settings settings) throws IOException {
        return Profile.of("t", read(text, settings).toProfile("t")).load().segments().stream()
                .map(segment -> Math.round(segment.flows()))
                .toList();
    }

    private static String refusal(String text) {
        return assertThrows(CsvException.class, () -> read(text, NONE)).getMessage();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-13 23:45/2026-03-14 00:00",
                "2026-03-13T23:45:00+01:00/2026-03-13T23:00:00Z",
                "13.03.2026 23:45/14.03.2026 00:00",
                "03-13-26 11:45 PM/03-14-26 12:00 AM",
                "13-Mar-2026 23:45/14-Mar-2026 00:00",
                "202603132345/202603140000",
                "23:45/00:00",
                "23:30-23:45/23:45-24:00",
                "1773445500/1773446400",
                "46094.98958/46095"
            })
    void readsTheUsualSpellingsOfTime(String times) throws IOException {
        String text = "time;voice|" + times.replace("/", ";900|") + ";1800";
        Profile profile = Profile.of("t", read(text, NONE).toProfile("t"));
        assertEquals(TimeUnit.MINUTES.toNanos(30), profile.loadNanos());
        assertEquals(2, profile.peakRate());
    }

    @Test
    void readsATitleSeparatorsAndASumAndGivesEachPeriodItsMix() throws IOException {
        String text =
                "RNC 7, report of 2026-03-02||Date;Time;Voice;SMS|02.03.2026;08:00;1.200,0;0||02.03.2026;08:15;300;2 700|Total;;1.500;2.700";
        Profile profile = Profile.of("t", read(text, NONE).toProfile("t"));
        assertEquals(List.of(1200L, 3000L), counts(text, NONE));
        assertEquals(1, profile.weights(profile.load().phases().get(0)).share(0), 1e-9);
        assertEquals(0.1, profile.weights(profile.load().phases().get(1)).share(0), 1e-9);
    }

    @Test
    void fillsMissingPeriodsAsAsked() throws IOException {
        String text = "time,voice|08:00,100|08:15,200|08:45,400|09:00,n/a|09:15,600";
        Function<CounterExport.Missing, CounterExport.Settings> with =
                how -> new CounterExport.Settings(Map.of(), null, null, null, null, null, how);
        assertEquals(List.of(100L, 200L, 300L, 400L, 500L, 600L), counts(text, NONE));
        assertEquals(List.of(100L, 200L, 0L, 400L, 0L, 600L), counts(text, with.apply(CounterExport.Missing.ZERO)));
        assertEquals(List.of(100L, 200L, 400L, 600L), counts(text, with.apply(CounterExport.Missing.SKIP)));
        assertEquals(
                List.of("counts are missing in 2 periods, first at 08:30; they are interpolated (see --missing)"),
                read(text, NONE).warnings());
    }

    @Test
    void addsTheRowsOfSeveralObjects() throws IOException {
        assertEquals(List.of(30L, 70L), counts("time,rnc,voice|08:00,a,10|08:00,b,20|08:15,a,30|08:15,b,40", NONE));
    }

    @Test
    void namesTheOptionThatSettlesAnAmbiguity() throws IOException {
        String figures = "time;voice|08:00;1.200|08:15;2.400";
        assertEquals(
                "t.csv:2:2: \"1.200\" may have decimals or thousands: give --decimal comma (it is then 1200) or --decimal point (1.2)",
                refusal(figures));
        assertEquals(
                List.of(1200L, 2400L),
                counts(figures, new CounterExport.Settings(Map.of(), null, null, null, DecimalMark.COMMA, null, null)));

        String dates = "time,voice|01/02/2026 08:00,1|01/02/2026 08:15,1|01/03/2026 08:30,1";
        assertTrue(refusal(dates).endsWith("give --date-order dmy or mdy"), refusal(dates));
        assertEquals(
                99,
                counts(
                                dates,
                                new CounterExport.Settings(
                                        Map.of(), null, DateOrder.MDY, null, null, null, CounterExport.Missing.ZERO))
                        .size());

        String names = "time,pmNoRabEstAttSpeech|08:00,5|08:15,6";
        assertTrue(refusal(names).startsWith("t.csv:1: no column is named as a flow: give --map"), refusal(names));
        assertEquals(
                List.of(5L, 6L),
                counts(
                        names,
                        new CounterExport.Settings(Map.of("2", "voice-call"), null, null, null, null, null, null)));

        String autumn = "time,voice|2026-10-25 01:00,1|2026-10-25 02:00,2|2026-10-25 02:00,3|2026-10-25 03:00,4";
        assertTrue(refusal(autumn).contains("give --time-zone"), refusal(autumn));
        assertEquals(
                List.of(1L, 2L, 3L, 4L),
                counts(
                        autumn,
                        new CounterExport.Settings(
                                Map.of(), null, null, ZoneId.of("Europe/Berlin"), null, null, null)));
    }

    @Test
    void namesThePlaceOfAMistake() {
        assertEquals("t.csv:3:2: expected a count of 0 or more, found \"-4\"", refusal("time,voice|08:00,1|08:15,-4"));
        assertEquals(
                "t.csv:3:1: expected a time, such as 2026-03-02 08:15, found \"25:15\"",
                refusal("time,voice|08:00,1|25:15,4"));
        assertTrue(refusal("time;voice|08:00;1|08:15;1" + ",000".repeat(50_000))
                .startsWith("t.csv:3:2: expected a count"));
    }

    @Test
    void aSpreadsheetsErrorInPlaceOfATimeIsNoComment() {
        assertEquals(
                "t.csv:3:1: expected a time, such as 2026-03-02 08:15, found \"#REF!\"",
                refusal("time,voice|08:00,1|#REF!,4|08:30,2"));
        assertEquals(
                "t.csv:2:1: expected a time, such as 2026-03-02 08:15, found \"########\"",
                refusal("time,voice|########,1|08:15,4|08:30,2"));
    }

    /** Whatever a damaged export is taken for, the profile must be one that opens. */
    @Test
    void aDamagedExportGivesAProfileOrAPlace() throws IOException {
        String sound =
                "Report|Date;Time;RNC;Voice;SMS|13.03.2026;23:30;a;1.200,5;7|13.03.2026;23:45;a;0;0|14.03.2026;00:00;a;3;n/a";
        String noise = "0123456789;,.:-/ \"|e#'T+";
        SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
        for (int round = Integer.getInteger("rounds", 400); round > 0; round--) {
            StringBuilder text = new StringBuilder(sound);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(3), "" + noise.charAt(random.nextInt(noise.length())));
            }
            try {
                assertFalse(counts(text.toString(), NONE).isEmpty());
            } catch (CsvException e) {
                assertTrue(e.getMessage().startsWith("t.csv:"), e.getMessage());
            } catch (RuntimeException e) {
                throw new AssertionError(text.toString(), e);
            }
        }
    }
}
