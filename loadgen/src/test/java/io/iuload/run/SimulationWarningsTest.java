package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.Profile;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationWarningsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            page, relocate                 | "await: relocation"
            page, rnc-starts: overload     | "await: overload"
            page, security-mode            | made-up keys
            page: ps                       | made-up P-TMSI
            relocate-in                    | "cancel: true"
            """)
    void aStepThatOnlyTheSimulatedRncFollowsIsNamedOverALinkAlone(String steps, String advice) {
        Plan plan = plan(steps);
        assertEquals(1, plan.warnings(true).size(), plan.warnings(true)::toString);
        assertTrue(plan.warnings(true).get(0).contains(advice), plan.warnings(true)::toString);
        assertEquals(List.of(), plan.warnings(false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "page, rab-setup: amr-12.2, await: relocation",
                "page: {domain: ps, tmsi: false}",
                "relocate-in: {cancel: true}"
            })
    void whatARealRncCanFollowDrawsNoWarning(String steps) {
        assertEquals(List.of(), plan(steps).warnings(true));
    }

    private static Plan plan(String steps) {
        return Plan.check(Profile.of("p", "flows: {f: {steps: [" + steps + "]}}\nload: {rate: 1/s, for: 1s}"), 1);
    }
}
