package io.iuload.run;

import static io.iuload.run.Lab.cs;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.ranap.MessageType;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement;
import io.iuload.results.ThresholdCheck;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When flows arrive, and how thresholds hold for phases. */
class LoadShapesTest {
    private static final String CALL = "page, rab-setup: amr-12.2, iu-release";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {steps: 100/s..350/s, by: 100/s, each: 1s}                   | 100 200 300 350
            {steps: 300/s..100/s, by: 200/s, each: 2s}                   | 300 300 100 100
            {burst: 500, every: 2s, for: 5s}                             | 500 0 500 0 500
            {burst: 500, every: 2s, for: 4s, rate: 10/s}                 | 510 10 510 10
            {flows: 250, rate: 100/s}                                    | 100 100 50
            {flows: 7, for: 1s}, {rate: 0/s, for: 1s}, {flows: 3, for: 1s} | 7 0 3
            """)
    void flowsArriveInTheShape(String load, String eachSecond) {
        List<Long> expected =
                Stream.of(eachSecond.split(" ")).map(Long::valueOf).toList();
        Lab lab = cs(CALL, "load: [" + load + "]").passes();

        assertEquals(expected, pagesEachSecond(lab, expected.size()));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aNumberOfFlowsIsExactAlsoAtRandomTimes(int workers) {
        String yaml = "flows: {f: {steps: [page]}}\nload: [{flows: 1234, for: 3s, arrivals: poisson}]\nseed: 5";
        Lab lab = new Lab(Profile.of("test", yaml), workers, true).run().passes();

        assertEquals(1234, lab.count(Count.PLANNED));
        assertEquals(3, Set.copyOf(pagesEachSecond(lab, 3)).size());
    }

    @Test
    void aPopulationIsFilledAtItsRateAndThenKept() {
        Lab lab = cs("page, hold: 5s", "load: [{population: 300, fill: 100/s, for: 8s}]")
                .passes();

        List<Long> pages = pagesEachSecond(lab, 8);
        long[] expected = {100, 100, 100, 0, 0, 100, 100, 100};
        IntStream.range(0, 8).forEach(second -> assertEquals(expected[second], pages.get(second), 1, pages::toString));
        assertEquals(300, lab.summary().peakUes());
    }

    @Test
    void aClosedLoopGoesAtThePeersPaceAndSaysSo() {
        Lab lab = cs(CALL, "load: [{population: 10, fill: unlimited, for: 4s}]", rnc("capacity: 200/s"))
                .passes();

        assertEquals(800, lab.count(Count.SUCCEEDED), 15);
        assertTrue(TextReport.format(lab.summary()).contains("closed loop"));
    }

    @Test
    void aPhaseHasItsOwnMix() {
        Lab lab = Lab.of("""
                flows: {a: {steps: [page]}, b: {steps: [page]}}
                load: [{rate: 100/s, for: 1s, weights: {a: 1}}, {rate: 30/s, for: 1s, weights: {b: 1}}]
                """).run().passes();

        assertEquals(100, lab.total().flows().get("a").get("succeeded"));
        assertEquals(30, lab.total().flows().get("b").get("succeeded"));
    }

    @Test
    void theThresholdsOfStepsTellWhichRateMissedThem() {
        Judgement judgement = cs(
                        CALL,
                        "load: [{name: up, steps: 200/s..600/s, by: 200/s, each: 2s, thresholds: {rab-assignment: {p97.5: 20ms}}}]",
                        rnc("capacity: 500/s"))
                .summary()
                .judgement();

        assertEquals(
                List.of(ThresholdCheck.Status.HELD, ThresholdCheck.Status.HELD, ThresholdCheck.Status.MISSED),
                judgement.checks().stream().map(ThresholdCheck::status).toList());
        assertTrue(
                judgement.reasons().get(0).matches("in up step 3, \\S+ p97.5 was \\S+ \\(limit 20ms\\)"),
                judgement::toString);
    }

    @ParameterizedTest
    @CsvSource({"480/s, PASS", "520/s, FAIL"})
    void aBacklogThatGrowsFailsLongBeforeTheLatencyDoes(String rate, Judgement.Verdict verdict) {
        Lab lab = cs(
                CALL,
                "load: [{rate: " + rate + ", for: 6s}]",
                "thresholds: {rab-assignment: {max: 1s}, backlog-growth: 1%}",
                rnc("capacity: 500/s"));

        assertEquals(verdict, lab.summary().judgement().verdict());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            violations: 10                                | PASS
            violations: 9                                 | FAIL
            violations: {rab-reported-twice: 0}           | PASS
            violations: {routing-area-code-mismatch: 9}   | FAIL
            """)
    void violationsAreLimitedTogetherOrByName(String threshold, Judgement.Verdict verdict) {
        Lab lab = cs(
                "page",
                "load: [{rate: 10/s, for: 1s}]",
                "thresholds: {" + threshold + "}",
                rnc("break: routing-area-code-mismatch"));

        assertEquals(verdict, lab.summary().judgement().verdict());
    }

    /** A tenth of all flows may fail, which is 100, and half of them do. */
    @ParameterizedTest
    @CsvSource({"1, false", "3, true"})
    void aRunIsGivenUpOnlyWhenItCanNoLongerPass(int seconds, boolean hopeless) {
        Lab lab = Lab.flow(
                        "cs",
                        CALL,
                        "load: [{rate: 100/s, for: 10s}]",
                        "thresholds: {flows: {success: 90%}}",
                        rnc("rab-failures: 50%"))
                .runUntil(Duration.ofMillis(1000L * seconds + 10));

        assertEquals(
                hopeless,
                Judgement.whyPassIsImpossible(lab.summary(), seconds * 1_000_000_000L)
                        .isPresent());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {flows: 5}                                       | needs either "rate" or "for"
            {rate: 5/s, for: 1s, every: 2s}                  | "every" cannot be used with "rate"
            {steps: 1/s..9000/s, by: 1/s, each: 1s}          | at most 1000 steps
            {burst: 5, every: 1s, within: 2s, for: 9s}       | must end within
            {population: 5, for: 1s}                         | fill
            {name: a, flows: 1, for: 1s}, {name: a, flows: 1, for: 1s} | two phases have the name "a"
            {rate: 1/s, for: 1s, thresholds: {paging: {p101: 1s}}}     | unknown key "p101"
            """)
    void aBadShapeIsRefusedWithItsPlace(String load, String message) {
        String error = assertThrows(ProfileException.class, () -> cs(CALL, "load: [" + load + "]"))
                .getMessage();

        assertTrue(error.matches("test:3:\\d+: .*") && error.contains(message), error);
    }

    private static List<Long> pagesEachSecond(Lab lab, int seconds) {
        Map<Long, Long> counts = lab.trace.all(MessageType.PAGING).stream()
                .collect(Collectors.groupingBy(pdu -> pdu.time() / 1_000_000_000, Collectors.counting()));
        return LongStream.range(0, seconds)
                .mapToObj(second -> counts.getOrDefault(second, 0L))
                .toList();
    }

    @Test
    void moreRequestsThanThereIsRoomForWaitAndASilentRncStillFails() {
        String many =
                "load: [{population: 90000, fill: unlimited, for: 3s}]\nflows: {f: {steps: [relocate-in: amr-12.2, hold: 1s, iu-release]}}\nseed: 1";
        Lab slow = new Lab(Profile.of("test", many.replace("hold: 1s", "hold: 5s")), 1, false);
        slow.wires.forEach(wire -> wire.delayNanos = 100_000_000);
        assertTrue(slow.run().passes().count(Count.BACK_PRESSURED) > 0);

        Lab silent = new Lab(Profile.of("test", many), 1, false).runUntil(Duration.ofMillis(500));
        silent.wires.forEach(wire -> wire.fate = message -> new long[0]);
        assertEquals("fail", silent.run().summary().judgement().verdict().toString());
        assertEquals(0, silent.count(Count.TABLE_FULL));
    }
}
