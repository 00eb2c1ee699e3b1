package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadProfileTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            flow: {} | p:1:1: unknown key "flow". Did you mean "flows"?
            name: x | p:1:1: "flows" is missing
            flows: {} | p:1:8: expected at least one entry with a weight above 0
            flows: [a | p:1:10: not valid YAML
            {flows: {}, flows: {}} | p:1:13: "flows" is given twice
            &a {flows: *a} | p:1:12: not valid YAML: the alias *a refers to itself
            {version: 2, flows: {}} | p:1:11: this profile needs a later iuload
            flows: {f: {stpes: [page]}} | p:1:13: unknown key "stpes". Did you mean "steps"?
            flows: {f: {steps: []}} | p:1:20: expected a list of at least 1, found 0
            flows: {f: {weight: -1, steps: [page]}} | p:1:21: expected a weight of 0 or more, found "-1"
            flows: {f: {domain: xs, steps: [page]}} | p:1:21: unknown value "xs". Did you mean "cs"?
            """)
    void theDocument(String yaml, String message) {
        assertRefused(yaml, message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            page, rab-setpu: amr-12.2 | p:2:8: unknown step "rab-setpu". Did you mean "rab-setup"?
            page, rab-setup: amr-122 | p:2:19: unknown bearer "amr-122". Did you mean "amr-12.2"?
            page, rab-setup: {baerer: hspa} | p:2:20: unknown key "baerer". Did you mean "bearer"?
            page, rab-setup: hspa | p:2:19: hspa is a ps bearer, but this step is in the cs domain
            relocate-in: hspa | p:2:15: hspa is a ps bearer, but this step is in the cs domain
            rab-setup: amr-12.2 | p:2:2: "rab-setup" needs a cs connection
            page, iu-release, common-id | p:2:20: "common-id" needs a cs connection
            page, page | p:2:8: the UE already has a cs connection
            page, rab-modify: amr-12.2 | p:2:20: there is no such RAB to modify
            page, rab-release | p:2:8: there is no cs RAB to release
            page, rab-setup: {bearer: [amr-12.2, amr-12.2], id: [1, 1]} | p:2:54: a RAB ID is given twice
            page, srns-context | p:2:8: "srns-context" is only for the ps domain
            hold: 5 | p:2:8: expected a time with its unit
            hold: {exponental: 5s} | p:2:9: unknown key "exponental". Did you mean "exponential"?
            page, initial-ue | p:2:8: "initial-ue" can only be the first step
            page: {expect: no-anwser} | p:2:17: unknown cause "no-anwser". Did you mean "no-answer"?
            page: {ies: {PagingCaus: x}} | p:2:15: unknown IE of Paging "PagingCaus". Did you mean "PagingCause"?
            page: {ies: {DRX-CycleLengthCoefficient: 5}} | p:2:43: Paging.protocolIEs.DRX-CycleLengthCoefficient: value 5 is outside 6..9
            page: {ies: {PagingAreaID: {lAI: {}}}} | p:2:29: PagingAreaID.lAI: "pLMNidentity" is missing
            page, common-id: {fault: missing-ie} | p:2:27: CommonID has no mandatory IE whose criticality is reject
            relocate-in: {integrity: absent, encryption: uea1} | p:2:47: there is no encryption without integrity protection
            """)
    void theSteps(String steps, String message) {
        assertRefused("flows: {f: {steps:\n[" + steps + "]}}", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            load: [{rate: fast, for: 1s}] | p:2:15: expected a rate
            load: [{rate: 1/s}] | p:2:8: "for" is missing
            load: [{rate: 1/s, for: 0s}] | p:2:25: expected a time above zero
            load: [{rate: 0/s, for: 1s}] | p:2:7: the load has no rate above 0
            load: [{ramp: 5/s, for: 1s}] | p:2:15: expected two rates
            thresholds: {rab-asignment: {p99: 1s}} | p:2:14: unknown procedure "rab-asignment". Did you mean "rab-assignment"?
            thresholds: {paging: {success: 101%}} | p:2:32: expected a share from 0% to 100%
            timers: {trabasgt: 1s} | p:2:10: unknown key "trabasgt". Did you mean "trabassgt"?
            simulated-rnc: {service_time: 1ms} | p:2:17: unknown key "service_time". Did you mean "service-time"?
            simulated-rnc: {break: wrong-domian} | p:2:24: unknown rule "wrong-domian". Did you mean "wrong-domain"?
            network: {rncs: [{point-code: 0-23-1}]} | p:2:31: two nodes have the point code 185
            network: {msc: 8-0-0} | p:2:16: "8-0-0" does not fit ITU's 14 bits (3-8-3); for 24 bits, set point-code-format
            thresholds: {paging: {p99: 1s}, Paging: {p99: 2s}} | p:2:33: "Paging" is given twice
            load: {rate: 1, for: 1s, weights: {f: 1, F: 2}} | p:2:42: "f" is given twice
            load: {flows: 1000M, for: 1s} | p:2:15: so many flows in 1s are above the limit of 100000000/s
            --- {} | p:2:1: a profile is one document
            network: {plmn: 00101} | p:2:17: expected MCC-MNC
            network: {user-plane: true} | p:2:23: the user plane needs rtp-address and gtp-address
            identities: {imsi: 00101002..00101001} | p:2:20: the range ends before it starts
            identities: {gtp-address: 10.0.0.256} | p:2:27: expected an IPv4 address
            bearers: {b: {like: hspa, guaranteed-bit-rate: 1k}} | p:2:48: "guaranteed-bit-rate" is only for the conversational and streaming classes
            bearers: {b: {like: video-64k, guaranteed-bit-rate: 1M}} | p:2:53: the guaranteed bit rate is above the maximum
            bearers: {b: {like: hspa, subflows: [{sizes: [8]}]}} | p:2:46: "sizes" is only for support mode
            """)
    void theOtherSections(String section, String message) {
        assertRefused("flows: {f: {steps: [page]}}\n" + section, message);
    }

    private static void assertRefused(String yaml, String message) {
        String given = assertThrows(ProfileException.class, () -> Plan.check(Profile.of("p", yaml), 1))
                .getMessage();
        assertTrue(given.startsWith(message), given);
    }
}
