package io.iuload.rnc.rab;

import static io.iuload.run.Lab.ps;
import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.ranap.MessageType;
import io.iuload.run.Lab;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdmissionTest {
    private static final String BEARERS = """
            bearers:
              b: {like: background-64k}
              low: {like: b, priority: {level: 13, queuing: false}}
              middle: {like: b, priority: {level: 8, queuing: false}}
              fixed: {like: b, priority: {level: 14, pre-emptable: false, queuing: false}}
              bare: {like: b, priority: absent}
              neutral: {like: b, priority: {level: 15, may-pre-empt: true, queuing: false}}
              bully: {like: b, priority: {level: 8, may-pre-empt: true, queuing: false}}
              chief: {like: b, priority: {level: 2, may-pre-empt: true, queuing: false}}
              greedy: {like: chief, max-bit-rate: 128k}
              patient: {like: b, priority: 10}
              urgent: {like: b, priority: 3}
            """;

    /** The first two RABs, 5 and 6, fill the RNC. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            the lowest goes first | middle, low | chief | 06
            as many go as it takes | middle, low | greedy | 06 05
            a RAB without the IE counts as the lowest | low, bare | chief | 06
            one that is not pre-emptable stays | fixed, middle | chief | 06
            one of equal priority stays | middle, middle | bully |
            one with no priority stays | neutral, neutral | chief |
            one with no priority takes nothing | low, low | neutral |
            one that may not trigger it takes nothing | low, low | middle |
            one without the IE takes nothing and does not queue | low, low | bare |
            none goes unless that is enough | fixed, low | greedy |
            """)
    void preEmption(String behaviour, String present, String newcomer, String victims) {
        String expect = victims == null ? ", expect: requested-maximum-bit-rate-for-dl-not-available" : "";
        Lab lab = ps(
                        "page, rab-setup: [" + present + "], rab-setup: {bearer: " + newcomer + expect + "}",
                        BEARERS,
                        rnc("limits: {downlink: 128k}"))
                .passes();
        String announced = lab.all(MessageType.RAB_RELEASE_REQUEST).stream()
                .map(text -> text.replaceAll(".*rAB-ID:(..),cause:\\{radioNetwork:1}.*", "$1"))
                .collect(Collectors.joining(" "));
        assertEquals(victims == null ? "" : victims, announced);
    }

    @Test
    void preEmptionReachesOtherUes() {
        Lab lab = ps(
                        "page, rab-setup: chief, rab-modify: low, hold: 10s",
                        BEARERS,
                        rnc("limits: {rabs: 2}"),
                        "load: [{rate: 1/s, for: 5s}]")
                .passes();
        assertEquals(
                Map.of("rab-pre-empted", 3L),
                lab.procedure("rab-release-request").causes().asMap());
    }

    @Test
    void theQueueIsServedByPriorityWhenRoomComes() {
        Lab lab = ps(
                        "page, rab-setup: fixed, rab-setup: {bearer: patient, wait: false, expect: tqueing-expiry}, rab-setup: {bearer: urgent, wait: false}, hold: 1s, rab-release: 5",
                        BEARERS,
                        rnc("limits: {rabs: 1}"))
                .passes();
        lab.says(MessageType.RAB_ASSIGNMENT_RESPONSE, "rAB-ID:07,transportLayerAddress")
                .says(MessageType.RAB_ASSIGNMENT_RESPONSE, "rAB-ID:06,cause:{radioNetwork:5}");
    }

    @Test
    void aQueuedModificationKeepsTheOldRabUntilItFits() {
        ps(
                        "page, rab-setup: [patient, fixed], rab-modify: {bearer: big, id: 5, wait: false}, hold: 1s, rab-release: 6",
                        BEARERS + "  big: {like: patient, max-bit-rate: 128k}",
                        rnc("limits: {downlink: 128k}"))
                .passes()
                .says(MessageType.RAB_ASSIGNMENT_RESPONSE, "id:38");
    }

    @Test
    void aNewcomerDoesNotTakeWhatAQueuedRabOfHigherPriorityWaitsFor() {
        ps(
                        "page, rab-setup: fixed, rab-setup: {bearer: big, wait: false}, hold: 5ms, rab-setup: {bearer: low, expect: no-resource-available}, rab-release: 5",
                        BEARERS + "  big: {like: urgent, max-bit-rate: 128k}",
                        rnc("limits: {downlink: 128k}"))
                .passes();
    }

    @Test
    void aRabThatIsPreEmptedDuringItsRelocationIsReleasedAfterIt() {

        ps(
                        "relocate-in: {bearer: low, iu-instances: 2, wait: false}, relocate-in: {domain: cs, bearer: call, iu-instances: 2}, hold: 5ms",
                        BEARERS + "  call: {like: amr-12.2, priority: {may-pre-empt: true}}",
                        rnc("limits: {rabs: 1}"))
                .passes()
                .says(MessageType.RAB_ASSIGNMENT_REQUEST, "rAB-ID:05,cause:{radioNetwork:1}");
    }
}
