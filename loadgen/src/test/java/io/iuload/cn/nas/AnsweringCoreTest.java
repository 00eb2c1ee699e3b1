package io.iuload.cn.nas;

import static io.iuload.run.NasLab.ADMIT;
import static io.iuload.run.NasLab.KEYS;
import static io.iuload.run.NasLab.core;
import static io.iuload.run.NasLab.headers;
import static io.iuload.run.NasLab.run;
import static io.iuload.run.NasLab.serving;
import static io.iuload.run.NasLab.ues;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.ranap.MessageType;
import io.iuload.run.Lab;
import io.iuload.run.NasLab;
import io.iuload.run.Plan;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The core answers UEs, and is the end that is measured. */
class AnsweringCoreTest {
    private static final String REGISTER = "lu: {steps: [initial-ue: location-update, " + ADMIT + "]}, ";

    private static Map<String, Long> planned(Lab lab) {
        return lab.total().flows().entrySet().stream()
                .filter(flow -> flow.getValue().get("planned") > 0)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, flow -> flow.getValue().get("planned")));
    }

    @Test
    void picksTheFlowByTheFirstMessage() {
        Profile profile = core(
                REGISTER
                        + "rest: {steps: [initial-ue, accept, serve]}, gmm: {domain: ps, steps: [initial-ue: [attach, detach], accept]}");

        Lab lab = run(profile, ues("location-update, call: {to: 1}, hang-up, imsi-detach, attach, detach"))
                .passes();

        assertEquals(Map.of("lu", 1L, "rest", 2L, "gmm", 2L), planned(lab));
        assertEquals(List.of(0L, 5L), List.of(lab.summary().scheduled(), lab.count(Count.ANSWERED)));
    }

    @Test
    void pagesTheUesThatHaveRegisteredInTurnAndWhereTheyAre() {
        Profile profile = core(
                REGISTER + "mt: {steps: [page: {tmsi: true}, authenticate]}",
                "load: [{rate: 0, for: 2s}, {flows: 4, for: 1s}]");

        Lab lab = run(profile, ues("location-update", "load: {flows: 2, for: 1s}"))
                .passes();

        assertEquals(
                List.of("0:00010100000000f1", "1:00010100000000f2", "0:00010100000000f1", "1:00010100000000f2"),
                lab.trace.all(MessageType.PAGING).stream()
                        .map(pdu -> pdu.rnc() + ":" + pdu.text().replaceFirst(".*iMSI: ?(\\w+).*", "$1"))
                        .toList());
        assertEquals(List.of(4L, 2L), List.of(lab.summary().scheduled(), lab.count(Count.ANSWERED)));
    }

    @Test
    void doesNotPageAUeThatHasDetached() {
        Profile profile = core(
                "cs: {steps: [initial-ue, accept]}, mt: {steps: [page]}",
                "load: [{rate: 0, for: 2s}, {flows: 1, for: 1s}]");

        Lab lab = run(profile, ues("location-update, imsi-detach"));

        assertEquals(1, lab.count(Count.NOT_STARTED));
        assertEquals(Map.of("nobody-to-page", 1L), lab.total().events().asMap());
    }

    @Test
    void asksForTheImsiBehindATmsiThatItDoesNotKnow() {
        Lab lab = new Lab(serving(ADMIT), ues("location-update, location-update"), 1, true);
        // Changes the TMSI in the first accept.
        lab.wires.get(0).fate = octets -> {
            int at = HexFormat.of().formatHex(octets).indexOf("1705f4");
            if (at > 0) {
                octets[at / 2 + 3] ^= 0x11;
            }
            return new long[1];
        };

        lab.run().passes();

        assertTrue(headers(lab).endsWith("<0508 >0518 <0559 >0512 <0594 >0502 <05db"), headers(lab));
    }

    @Test
    void rejectsAWrongResponse() {
        Lab lab = new Lab(serving(ADMIT), ues("location-update"), 1, true);
        lab.wires.get(1).fate = octets -> {
            int at = HexFormat.of().formatHex(octets).indexOf("0c0554");
            if (at > 0) {
                octets[at / 2 + 3] ^= 1;
            }
            return new long[1];
        };

        lab.run().failsWith("wrong-response");

        assertEquals("<0508 >0512 <0554 >0511", headers(lab));
    }

    @Test
    void turnsAStrangerAway() {
        Lab lab = run(serving(ADMIT), ues("attach", "subscribers: {imsi: 001019999999999, " + KEYS + "}"))
                .failsWith("unknown-subscriber");

        assertEquals(">080408", NasLab.nas(lab).get(1));
    }

    @Test
    void takesARepeatedMessageOnlyOnce() {
        Lab lab = new Lab(serving(ADMIT), ues("location-update"), 1, true);
        lab.wires.get(1).fate =
                octets -> new long[HexFormat.of().formatHex(octets).contains("0c0554") ? 2 : 1];

        assertEquals(
                Map.of("nas-duplicates", 1L),
                lab.run().passes().total().events().asMap());
    }

    @Test
    void carriesOnWithTheProfilesStepsUntilTheUeHangsUp() {
        Profile profile = core(REGISTER + "mo: {steps: [initial-ue: call, identify: imeisv, " + ADMIT
                + ", serve: {until: active}, location-report, hold: 1h, location-report]}");

        Lab lab = run(profile, ues("call: {to: 1}, hold: 5s, hang-up")).passes();

        assertEquals(1, lab.all(MessageType.LOCATION_REPORTING_CONTROL).size());
        assertEquals(1, lab.procedure("call-clearing").count(Outcome.SUCCEEDED));
    }

    @Test
    void givesEachContextTheRabOfItsNsapiAndGivesThemBackAfterIdleness() {
        Lab lab = run(
                        serving(ADMIT + ", serve"),
                        ues("activate-pdp, activate-pdp, iu-release-request, service-request: data, hold: 1s"))
                .passes();

        assertEquals(
                List.of("05", "06", "05", "06", "06", "05"),
                lab.all(MessageType.RAB_ASSIGNMENT_REQUEST).stream()
                        .map(text -> text.replaceFirst(".*?rAB-ID: ?(\\w+).*", "$1"))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            f: {steps: [initial-ue, authenticate]}                          | subscribers: [] | "authenticate" needs the UEs' IMSIs and keys
            f: {steps: [initial-ue: attach]}                                | seed: 1         | attach is of the ps domain
            f: {steps: [initial-ue: call]}, g: {steps: [initial-ue: call]}  | seed: 1         | another flow already answers call
            f: {steps: [initial-ue]}, g: {steps: [page, accept]}            | load: {rate: 1, for: 1s} | there is no request to answer
            f: {steps: [page]}                                              | load: {rate: 1, for: 1s} | must register before they can be paged
            """)
    void refusesAMistake(String flows, String more, String expected) {
        String message = assertThrows(ProfileException.class, () -> Plan.check(core(flows, more), 1))
                .getMessage();

        assertTrue(message.contains(expected), message);
    }
}
