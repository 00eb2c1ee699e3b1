package io.iuload.cn;

import static io.iuload.run.Lab.rnc;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement;
import io.iuload.results.tally.Violation;
import io.iuload.run.Lab;
import io.iuload.run.NasLab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each check is silent while the RNC behaves, and fires when the RNC is told to break that rule. */
class RulesTest {
    private static final String BEARERS = """
            bearers:
              metered: {like: hspa, report-data-volume: true}
              impatient: {like: amr-12.2, priority: {queuing: false}}
              protected: {like: amr-12.2, priority: {pre-emptable: false}}
              umts-only: {like: amr-12.2, service-handover: shall-not}
            load: [{rate: 20/s, for: 1s}]
            """;

    /** The rule, the flow's domain, its steps, the RNC's settings, and the release if it is not the latest. */
    private static final String CASES = """
            transfer-syntax-error | cs | page |
            abstract-syntax-error | cs | page |
            message-not-for-the-core | cs | page |
            malformed-sccp | cs | page |
            faulty-message-not-reported | cs | page, common-id: {fault: unknown-ie-reject} |
            criticality-diagnostics-missing | cs | page, security-mode: {fault: missing-ie} |
            error-indication-answered | cs | page, error-indication: {fault: unknown-ie-reject}, hold: 10ms |
            wrong-domain | cs | page |
            routing-area-code-mismatch | ps | page |
            connection-id-not-the-rncs | cs | page |
            chosen-integrity-mismatch | cs | relocate-in: {bearer: amr-12.2, integrity: absent} |
            chosen-encryption-mismatch | cs | page, security-mode: {encryption: absent} |
            algorithm-not-permitted | cs | page, security-mode |
            algorithms-differ-between-domains | cs | page, page: {domain: ps}, security-mode: {integrity: uia1}, security-mode: ps |
            old-key-accepted | cs | page, security-mode, security-mode: {key-status: old, expect: 13} |
            data-volume-missing | ps | page, rab-setup: metered, rab-release |
            data-volume-missing | ps | page, rab-setup: metered, rab-modify: interactive-384k, reset-resource | | 4
            data-volume-missing | ps | page, rab-setup: metered, iu-release |
            reset-resource-id-not-echoed | cs | page, reset-resource |
            assigned-rate-not-allowed | ps | page, rab-setup: hspa |
            rab-not-reported | ps | page, rab-setup: [hspa, hspa] |
            rab-reported-twice | cs | page, rab-setup: amr-12.2 |
            rab-not-requested | cs | page, rab-setup: amr-12.2 |
            empty-rab-assignment-response | cs | page, rab-setup: amr-12.2 |
            ps-rab-without-transport | ps | page, rab-setup: hspa |
            ps-rab-without-transport | ps | relocate-in: hspa |
            queued-without-permission | cs | page, rab-setup: impatient |
            queue-expiry-not-in-one-response | ps | page, rab-setup: {bearer: [hspa, hspa], expect: tqueing-expiry} | limits: {rabs: 0}
            invalid-rab-id-not-reported | cs | page, rab-release: {id: 7, expect: invalid-rab-id} |
            superseded-request-not-failed | cs | page, rab-setup: {bearer: amr-12.2, wait: false, expect: request-superseded}, hold: 5ms, rab-release | limits: {rabs: 0}
            directed-retry-not-allowed | ps | page, rab-setup: hspa |
            directed-retry-wrong-cause | cs | page, rab-setup: {bearer: amr-12.2, expect: directed-retry}, await: relocation | directed-retries: 100%
            request-for-unknown-rab | cs | page, rab-setup: amr-12.2, rnc-starts: rab-release-request |
            request-for-unknown-rab | cs | page, rab-setup: amr-12.2, rnc-starts: rab-modify-request |
            pre-empted-against-priority | cs | page, rab-setup: protected, rnc-starts: rab-release-request |
            data-volume-not-reported | ps | page, rab-setup: hspa, data-volume-report |
            srns-context-not-reported | ps | page, rab-setup: hspa, srns-context |
            context-for-unknown-rab | ps | page, rab-setup: hspa, relocate |
            request-type-not-echoed | cs | page, location-report |
            undetermined-location-without-cause | cs | page, location-report: {expect: requested-information-not-available} | location-failures: 100%
            wrong-kind-of-area | cs | page, location-report |
            location-without-accuracy | cs | page, location-report: {accuracy: 10} |
            location-report-not-ordered | cs | page, hold: 100ms | starts: {service-area-change: {share: 100%, after: 10ms}}
            restricted-zone-without-area | cs | page, rnc-starts: restricted-zone |
            deciphering-keys-mismatch | cs | page, location-related-data: assistance-gps |
            relocated-rab-not-reported | cs | relocate-in: amr-12.2 |
            target-container-missing | cs | relocate-in: amr-12.2 |
            acknowledged-before-both-domains | cs | relocate-in: {iu-instances: 2, wait: false}, hold: 5ms, relocate-in: {domain: ps, iu-instances: 2} |
            second-relocation-request-answered | cs | relocate-in: {bearer: amr-12.2, send-twice: true}, hold: 5ms |
            relocation-executed-too-early | cs | relocate-in: amr-12.2 |
            relocation-complete-without-detect | cs | relocate-in: amr-12.2 |
            gsm-handover-on-ps | cs | page, page: {domain: ps}, relocate-out: gsm, hold: 5ms | | 4
            gsm-handover-forbidden | cs | page, rab-setup: umts-only, hold: 100ms | starts: {handover-to-gsm: {share: 100%, after: 10ms}}
            relocation-on-one-domain-only | cs | page, page: {domain: ps}, relocate |
            relocation-differs-between-domains | cs | page, page: {domain: ps}, relocate |
            other-domain-not-cancelled | cs | page, page: {domain: ps}, hold: 30s | starts: {relocation: 100%}, relocation-failures: 50%
            """;

    static Stream<Arguments> cases() {
        return CASES.lines()
                .map(line -> Arguments.of((Object[]) Stream.of((line + "| 16").split("\\|", -1))
                        .limit(5)
                        .map(String::strip)
                        .toArray(String[]::new)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void isSilentWhileTheRncBehaves(String rule, String domain, String steps, String settings, int release) {
        Lab lab = Lab.flow(domain, steps, BEARERS, "checks: {release: " + release + "}", rnc(settings))
                .run();
        assertEquals(List.of(), lab.summary().judgement().reasons(), lab.trace::toString);
        assertEquals(20, lab.count(Count.SUCCEEDED));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void firesWhenTheRncBreaksIt(String rule, String domain, String steps, String settings, int release) {
        Lab lab = Lab.flow(
                        domain,
                        steps,
                        BEARERS,
                        "checks: {release: " + release + "}",
                        rnc("break: " + rule + (settings.isEmpty() ? "" : ", " + settings)))
                .run();
        assertTrue(
                lab.total().violations().containsKey(rule),
                () -> lab.total().violations().keySet() + " " + lab.trace);
        assertEquals(Judgement.Verdict.FAIL, lab.summary().judgement().verdict());
        assertEquals(0, lab.settle().held());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void isNotCountedWhenItIsOff(String rule, String domain, String steps, String settings, int release) {
        Lab lab = Lab.flow(
                        domain,
                        steps,
                        BEARERS,
                        "checks: {release: " + release + ", off: " + rule + "}",
                        rnc("break: " + rule + ", " + settings))
                .run();
        assertFalse(lab.total().violations().containsKey(rule));
        assertEquals(0, lab.settle().held());
    }

    @Test
    void theChecksOnACoreCanBeTurnedOffToo() {
        Profile careless = NasLab.serving("security-mode, accept");
        Lab lab = NasLab.run(NasLab.ues("location-update", "checks: {off: keys-not-those-agreed}"), careless);
        lab.failsWith("wrong-keys");
        Profile mistaken = NasLab.ues("location-update", "checks: {off: rab-not-reported}");
        assertThrows(ProfileException.class, () -> NasLab.run(mistaken, careless));
    }

    @Test
    void everyCheckHasACaseAndCanBeBroken() {
        Lab lab = Lab.flow("cs", "page");
        assertEquals(lab.checkedRules(), lab.breakableRules());
        assertEquals(lab.checkedRules(), cases().map(each -> each.get()[0]).collect(Collectors.toSet()));
    }

    @Test
    void theManualListsEveryCheck() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("iuload.root"), "docs/procedures.md"));
        assertEquals(
                List.of(),
                Lab.flow("cs", "page").checkedRules().stream()
                        .filter(rule -> !manual.contains("`" + rule + "`"))
                        .toList());
    }

    @Test
    void aBreachKeepsItsClauseAndItsFirstPdus() throws IOException {
        Lab lab = Lab.ps("page, rab-setup: hspa", BEARERS, rnc("break: ps-rab-without-transport"));
        Violation violation = lab.total().violations().get("ps-rab-without-transport");

        assertEquals(
                List.of(20L, "8.2.2, 8.7.2", 3),
                List.of(
                        violation.count(),
                        violation.clause(),
                        violation.evidence().size()));
        assertTrue(TextReport.format(lab.summary()).contains("{\"rAB-ID\":\"05\"}"));
        assertTrue(JsonReport.format(lab.summary()).contains("\"rAB-ID\" : \"05\""));
    }
}
