package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capacity.TrialLoad;
import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import io.iuload.results.Judgement;
import io.iuload.results.Judgement.Verdict;
import io.iuload.results.Summary;
import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.LoadIntent;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run passes only for what it has shown. */
class VerdictsTest {
    private static final long SECOND = 1_000_000_000;
    private static final String CALL = "page, rab-setup: amr-12.2, iu-release";
    private static final String LOAD = "load: {rate: 100/s, for: 5s}";
    private static final String LINK = "tcp://127.0.0.1:2905";

    static Profile profile(String name) throws IOException {
        return Profile.read(
                Path.of(System.getProperty("iuload.root"), "loadgen/src/test/resources/verdicts", name + ".yaml"),
                new Profile.Overrides(null, null, 1L));
    }

    static Lab lab(String name) throws IOException {
        return new Lab(profile(name), 1, false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        paging-misses: 90% | rab-assignment: {success: 99%}                  | FAIL | no threshold covers
        paging-misses: 2%  | rab-assignment: {success: 99%}                  | PASS | no threshold covers
        paging-misses: 90% | paging: {success: 1%}                           | PASS | ''
        paging-misses: 90% | paging: {p50: 1m}                               | FAIL | no threshold covers
        paging-misses: 90% | flows: {success: 0%}                            | PASS | ''
        rab-failures: 30%  | rab-assignment: {success: 50%}                  | PASS | ''
        rab-failures: 30%  | paging: {success: 50%}                          | FAIL | no threshold covers
        break: rab-reported-twice | flows: {success: 0%}                     | PASS | broke rules that no threshold covers
        """)
    void failuresThatNoThresholdCoversFailOrWarn(String rnc, String threshold, Verdict verdict, String words) {
        Lab lab = Lab.cs(CALL, LOAD, Lab.rnc(rnc), "timers: {paging: 300ms}", "thresholds: {" + threshold + "}");

        assertJudged(lab.summary(), verdict, words);
    }

    @Test
    void theFlowsThresholdOfOnePhaseDoesNotCoverAnother() {
        Lab lab = Lab.cs(
                CALL,
                "load: [{rate: 10/s, for: 1s, thresholds: {flows: {success: 0%}}}, {rate: 100/s, for: 2s}]",
                Lab.rnc("rab-failures: 50%"));

        assertJudged(lab.summary(), Verdict.FAIL, "no threshold covers");
    }

    @Test
    void uesThatTheCoreRejectsFailARunWhoseThresholdsLookElsewhere() {
        Profile ues = NasLab.ues("location-update", "thresholds: {location-update: {p99: 1s}}");

        assertJudged(NasLab.run(ues, NasLab.serving("reject")).summary(), Verdict.FAIL, "no threshold covers");
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 100, 400})
    void noTrialPassesWhileMostPagingsFail(double rate) throws IOException {
        Profile trial = new TrialLoad(0, SECOND, 2 * SECOND).profileAt(profile("paging-misses"), rate);

        assertJudged(new Lab(trial, 1, false).run().summary(), Verdict.FAIL, "in the trial, flows success was");
    }

    @Test
    void aTrialOnlyWarnsOfAFlowThatNeverGotToItsEnd() {
        Profile profile = Profile.of(
                "test", "flows: {short: {steps: [page]}, long: {steps: [page, hold: 1m, iu-release]}}\nseed: 1");
        Lab lab = new Lab(new TrialLoad(0, SECOND, SECOND).profileAt(profile, 50), 1, false);

        assertJudged(lab.run().summary(), Verdict.PASS, "the step iu-release of flow long");
    }

    @Test
    void anInterruptedLoadIsInvalidButNotAWindowBeforeTheInterruption() throws IOException {
        Lab lab = lab("cut-short");
        List<Entry> entries = new ArrayList<>();
        lab.log = entries::add;
        lab.runUntil(Duration.ofSeconds(5)).control.interrupt();
        Entry.Start start = lab.run().summary().start();
        Entry.Start endless = start.with(start.thresholds(), new LoadIntent(true, true, false, false, false));

        assertJudged(lab.summary(), Verdict.INVALID, "interrupted after 5s");
        assertEquals(Verdict.INVALID, lab.summary().phaseResults().get(0).verdict());
        assertJudged(replayed(start, Stored.seconds(1, 4), entries), Verdict.PASS, "");
        assertJudged(replayed(endless, Window.ALL, entries), Verdict.PASS, "");
    }

    @Test
    void aCoreThatOnlyAnswersMayEndByASignal() {
        Lab lab = new Lab(NasLab.serving(NasLab.ADMIT), NasLab.ues("location-update"), 1, false);
        lab.runUntil(Duration.ofSeconds(20)).control.interrupt();

        assertJudged(lab.run().summary(), Verdict.PASS, "");
    }

    @Test
    void aRunInWhichNoFlowFinishesIsForeseenAndInvalid() throws IOException {
        assertWarns(profile("all-unfinished"), "never reaches its step relocate", "set drain to more than");
        assertJudged(lab("all-unfinished").run().summary(), Verdict.INVALID, "no flow finished");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        page, hold: 1m, common-id                                          | INVALID | the step common-id of flow long
        page, repeat: {times: 9, steps: [common-id, hold: 1s]}, iu-release | INVALID | the step iu-release of flow long
        page, choose: [{steps: [hold: 1m, common-id]}, {steps: []}]        | INVALID | the step common-id of flow long
        page, hold: 1m                                                     | PASS    | unfinished
        page, hold: 4s, choose: [{weight: 1000000, steps: []}, {steps: [common-id]}] | PASS | unfinished
        """)
    void aStepThatTheDrainKeepsEveryFlowFromIsInvalid(String steps, Verdict verdict, String words) {
        Profile profile = Profile.of(
                "test", "flows: {short: {steps: [page]}, long: {steps: [" + steps + "]}}\nseed: 1\ndrain: 1s\n" + LOAD);

        assertJudged(new Lab(profile, 2, false).run().summary(), verdict, words);
        assertEquals(
                verdict == Verdict.INVALID,
                Plan.check(profile, 1).warnings(false).toString().contains("never reaches"));
    }

    @Test
    void aStepThatUesNeverReachIsInvalidToo() {
        Lab lab = NasLab.run(
                NasLab.ues("location-update, hold: 1m, imsi-detach", "drain: 1s"), NasLab.serving(NasLab.ADMIT));

        assertJudged(lab.summary(), Verdict.INVALID, "the step imsi-detach of flow f");
    }

    @Test
    void aStepThatFailuresKeepEveryFlowFromIsThePeersFault() {
        Lab lab = Lab.cs(CALL, LOAD, "drain: 0s", Lab.rnc("rab-failures: 100%, service-time: 50ms"));

        assertNotEquals(0, lab.count(Count.UNFINISHED));
        assertJudged(lab.summary(), Verdict.FAIL, "flows failed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        3%  | 1s | flows: {success: 93%}                                  | INVALID | unfinished flows are not counted
        3%  | 5m | flows: {success: 93%}                                  | PASS    | ''
        20% | 1s | flows: {success: 93%}                                  | FAIL    | flows success was
        3%  | 1s | flows: {success: 93%}, rab-assignment: {success: 100%} | FAIL    | rab-assignment success was
        """)
    void unfinishedFlowsDoNotFailAGoodPeer(
            String failures, String drain, String thresholds, Verdict verdict, String words) {
        Lab lab = Lab.cs(
                "page, rab-setup: amr-12.2, hold: {exponential: 20s}, iu-release",
                LOAD,
                "drain: " + drain,
                Lab.rnc("rab-failures: " + failures),
                "thresholds: {" + thresholds + "}");

        assertJudged(lab.summary(), verdict, words);
    }

    @ParameterizedTest
    @CsvSource({"3%, false", "50%, true"})
    void flowsThatAreStillHeldDoNotStopARunEarly(String failures, boolean hopeless) {
        Lab lab = Lab.flow(
                        "cs",
                        "page, rab-setup: amr-12.2, hold: 10s, iu-release",
                        LOAD,
                        Lab.rnc("rab-failures: " + failures),
                        "thresholds: {flows: {success: 90%}}")
                .runUntil(Duration.ofMillis(3010));

        assertEquals(
                hopeless,
                Judgement.whyPassIsImpossible(lab.summary(), 3 * SECOND).isPresent());
    }

    @ParameterizedTest
    @CsvSource({"3%, PASS", "20%, FAIL"})
    void flowsOfTheLastPhaseMaySucceedInTheDrain(String failures, Verdict verdict) {
        Lab lab = Lab.cs(
                "page, rab-setup: amr-12.2, hold: 10s, iu-release",
                "load: [{rate: 100/s, for: 5s, thresholds: {flows: {success: 90%}}}]",
                Lab.rnc("rab-failures: " + failures));

        assertEquals(verdict, lab.summary().judgement().verdict());
        assertEquals(verdict, lab.summary().phaseResults().get(0).verdict());
    }

    @Test
    void aPopulationIsMeantToOutlastTheRun() {
        String yaml = "flows: {f: {steps: [page, hold: 1h, iu-release]}}\nload: {population: 20, fill: 100/s, for: 2s}";

        assertEquals(List.of(), Plan.check(Profile.of("test", yaml), 1).warnings(false));
        assertEquals(Verdict.PASS, Lab.of(yaml).run().summary().judgement().verdict());
    }

    @Test
    void longHoldsGiveAWarningAndTheirForcedReleasesAreCountedApart() throws IOException {
        Lab lab = lab("long-holds").run();

        assertJudged(lab.summary(), Verdict.PASS, lab.count(Count.UNFINISHED) + " of 500 flows were unfinished");
        assertEquals(500, lab.count(Count.SET_UP));
        assertEquals(
                lab.count(Count.SUCCEEDED),
                lab.procedure("iu-release").response().getTotalCount());
        assertEquals(
                lab.count(Count.UNFINISHED),
                lab.total().forcedReleases().response().getTotalCount());
    }

    @Test
    void aFlowIsSetUpAtItsHoldAndNotAtAGapBeforeIt() {
        Lab lab =
                Lab.cs("page, hold: 20ms, rab-setup: amr-12.2, hold: 2s, hold: 2s", LOAD, Lab.rnc("rab-failures: 50%"));

        assertEquals(lab.procedure("rab-assignment").count(Outcome.SUCCEEDED), lab.count(Count.SET_UP));
    }

    @ParameterizedTest
    @CsvSource({"connect, lost: reset, FAIL", "connect, active, PASS", "listen, lost: not M3UA, PASS"})
    void aLinkThatIsStillDownAtTheEndFails(String side, String lastEvent, Verdict verdict) {
        Lab lab = Lab.flow("cs", CALL, LOAD);
        List<Entry> entries = new ArrayList<>(List.of(
                new Entry.LinkEvent(SECOND, LINK, "lost: reset"), new Entry.LinkEvent(2 * SECOND, LINK, lastEvent)));
        lab.log = entries::add;
        lab.run();
        Entry.Start start = Entry.Start.of(
                Profile.of("test", "flows: {f: {steps: [page]}}\n" + LOAD),
                List.of(),
                1,
                "none",
                Map.of("peer", side + " " + LINK));

        assertJudged(
                replayed(start, Window.ALL, entries), verdict, verdict == Verdict.FAIL ? "still down at the end" : "");
    }

    @Test
    void thresholdsThatCanMeasureNothingAreForeseen() throws IOException {
        assertWarns(profile("threshold-never-runs"), "no step of the flows runs relocation");
        assertWarns(profile("threshold-untimed"), "common-id", "no response time");
        assertWarns(NasLab.ues("attach", "thresholds: {call-setup: {success: 99%}}"), "runs call-setup");
        assertWarns(NasLab.ues("call", "thresholds: {rab-assignment: {p99: 1s}}"), "no response time");
    }

    static void assertJudged(Summary summary, Verdict verdict, String words) {
        Judgement judgement = summary.judgement();
        String said = String.join("; ", verdict == Verdict.PASS ? judgement.warnings() : judgement.reasons());

        assertEquals(verdict, judgement.verdict(), judgement::toString);
        assertTrue(words.isEmpty() ? said.isEmpty() : said.contains(words), judgement::toString);
    }

    private static void assertWarns(Profile profile, String... words) {
        List<String> warnings = Plan.check(profile, 1).warnings(false);

        assertEquals(1, warnings.size(), warnings::toString);
        assertTrue(Stream.of(words).allMatch(warnings.get(0)::contains), warnings::toString);
    }

    private static Summary replayed(Entry.Start start, Window window, List<Entry> entries) {
        Summary summary = new Summary(start, window);
        entries.forEach(summary::add);
        return summary;
    }
}
