package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.capacity.TrialLoad;
import io.iuload.profile.Profile;
import io.iuload.results.Judgement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trial of a search judges the steady state, with whatever thresholds the profile has. */
class TrialTest {
    private static final long SECOND = 1_000_000_000;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            thresholds: {rab-assignment: {p99: 50ms}} | 490 | PASS
            thresholds: {rab-assignment: {p99: 50ms}} | 515 | FAIL
            thresholds: {rab-assignment: {p99: 5s}}   | 515 | FAIL
            name: no thresholds                       | 490 | PASS
            name: no thresholds                       | 515 | FAIL
            """)
    void aRateJustAboveTheCapacityFailsInThreeSeconds(String thresholds, double rate, Judgement.Verdict verdict) {
        assertEquals(verdict, verdict("hold: 1s", "capacity: 500/s", thresholds, rate));
    }

    /** Held for a minute, 17 a second need 1,020 RABs, which no trial of 3 s would see from cold. */
    @ParameterizedTest
    @CsvSource({"16.5, PASS", "17, FAIL", "25, FAIL"})
    void longHoldsAreJudgedOnceTheyHaveFilledThePeer(double rate, Judgement.Verdict verdict) {
        assertEquals(verdict, verdict("hold: 1m", "limits: {rabs: 1000}, tqueuing: 100ms", "", rate));
    }

    private static Judgement.Verdict verdict(String hold, String rnc, String more, double rate) {
        Profile profile = Profile.of(
                "test",
                "flows: {f: {steps: [page, rab-setup: amr-12.2, " + hold + "]}}\nseed: 1\n" + Lab.rnc(rnc) + "\n"
                        + more);
        var flow = Plan.check(profile, 1).flows().get(0);
        TrialLoad shape = new TrialLoad(
                0, TrialLoad.defaultRampInNanos(flow.settleNanos(), flow.holdNanos(), 3 * SECOND), 3 * SECOND);
        return new Lab(shape.profileAt(profile, rate), 1, false)
                .run()
                .summary()
                .judgement()
                .verdict();
    }
}
