package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is suggested for an unknown word. A dash stands for nothing. */
class SuggestionsTest {
    private static final Pattern SUGGESTION = Pattern.compile("Did you mean (\"[^\"]+\"(?: or \"[^\"]+\")*)");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            load: {rate: 10/s, duration: 2s}              | for
            load: {rate: 10/s, duraton: 2s}               | for
            load: {cps: 10, for: 2s}                      | rate
            load: {vus: 10, for: 2s}                      | population
            load: {rampUp: 1/s..9/s, for: 2s}             | ramp
            load: {population: 9, spawn_rate: 1, for: 2s} | fill
            load: {iterations: 9, for: 2s}                | flows
            load: {rate: 1, for: 2s, arrivals: constant}  | uniform
            load: {rate: 1, for: 2s, colour: red}         | -
            stages: []                                    | load
            assertions: {}                                | thresholds
            gracefulStop: 5s                              | drain
            maxUes: 5                                     | max-ues
            banana: 1                                     | -
            thresholds: {rab-setup: {p99: 50ms}}          | rab-assignment
            thresholds: {rab-modify: {p99: 50ms}}         | rab-assignment
            thresholds: {rab-release: {p99: 50ms}}        | rab-assignment
            thresholds: {page: {p99: 50ms}}               | paging
            thresholds: {relocate-in: {p99: 50ms}}        | relocation-resource-allocation
            thresholds: {security-mode: {p99: 50ms}}      | security-mode-control
            thresholds: {hold: {p99: 50ms}}               | -
            thresholds: {paging: {p(95): 50ms}}           | p95
            thresholds: {paging: {99.9th: 50ms}}          | p99.9
            thresholds: {paging: {med: 50ms}}             | p50
            thresholds: {paging: {min: 50ms}}             | -
            thresholds: {paging: {error_rate: 1%}}        | success
            timers: {rab-assignment: 1s}                  | trabassgt
            simulated-rnc: {latency: 1ms}                 | service-time
            """)
    void inASection(String section, String expected) {
        assertSuggests(expected, "flows: {f: {steps: [page]}}\n" + section);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            page, rab-setup: AMR                   | amr-12.2
            page, rab-setup: voice                 | amr-12.2
            page, rab-setup: video                 | video-64k
            page, rab-setup: HSDPA                 | hspa
            page, rab-setup: fax                   | -
            paging                                 | page
            page, sleep: 1s                        | hold
            page, thinkTime: 1s                    | hold
            page, hold-time: 1s                    | hold
            page, hold: {duration: 1s}             | for
            page, hold: {exp: 1s}                  | exponential
            page, release                          | iu-release
            page, handover                         | relocate
            page, trace                            | deactivate-trace or invoke-trace
            loop: {times: 2, steps: [page]}        | repeat
            repeat: {count: 2, steps: [hold: 1s]}  | times
            page, direct-transfer: {sapi: 1}       | -
            page, http                             | -
            """)
    void inAStep(String steps, String expected) {
        assertSuggests(expected, "flows: {f: {steps: [" + steps + "]}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scenarios: {f: {steps: [page]}}            | flows
            flows: {f: {exec: [page]}}                 | steps
            flows: {f: {share: 3, steps: [page]}}      | weight
            flows: {f: {domain: data, steps: [page]}}  | ps
            """)
    void inTheFlows(String yaml, String expected) {
        assertSuggests(expected, yaml);
    }

    private static void assertSuggests(String expected, String yaml) {
        String message = assertThrows(ProfileException.class, () -> Plan.check(Profile.of("p", yaml), 1))
                .getMessage();
        Matcher suggestion = SUGGESTION.matcher(message);

        assertTrue(message.contains("unknown") || message.contains("is missing"), message);
        assertEquals(expected, suggestion.find() ? suggestion.group(1).replace("\"", "") : "-", message);
    }
}
