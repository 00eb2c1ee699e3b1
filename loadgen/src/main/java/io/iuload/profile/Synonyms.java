package io.iuload.profile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What people write in place of our words: the words of k6, SIPp, Gatling, JMeter, Locust and the standards, and our own
 * where a step and its procedure have different names. They only make suggestions, and are never accepted.
 */
final class Synonyms {
    /** Our word, and then the others. Where one of those stands for several of ours, the earlier line is likelier. */
    private static final String TABLE = """
            flows: scenarios scenario calls call-flows journeys tasks tests thread-groups iterations total count
            flows: max-calls number-of-calls call-count checks http-req-failed
            load: stages phases injection inject executor traffic schedule load-profile
            thresholds: assertions asserts sla slas slo slos kpis criteria pass-criteria ensure limits
            subscribers: users sims usims feeder feeders csv-data-set imsis ues
            network: topology nodes peers
            timers: timeouts timeout
            simulated-rnc: rnc simulator mock stub
            drain: graceful-stop graceful-ramp-down cool-down grace grace-period stop-timeout
            stop-early: abort-on-fail fail-fast stop-on-error
            interval: report-interval reporting-interval stats-interval sample-interval period
            max-ues: max-vus pre-allocated-vus max-users max-sessions
            seed: random-seed
            name: title label description
            steps: actions exec flow sequence requests scenario do
            weight: probability share percent percentage ratio proportion mix frequency
            tolerate: ignore allow accept

            for: duration during time length run-time hold-for lasting seconds period max-duration constant fixed
            rate: cps caps tps rps call-rate arrival-rate calls-per-second throughput constant-arrival-rate bhca
            rate: constant-users-per-sec users-per-sec target-rate target
            ramp: ramp-up ramp-down ramp-to ramp-time ramp-users ramp-users-per-sec ramping-arrival-rate start-rate
            population: vus users threads num-threads virtual-users concurrency concurrent sessions ues limit
            population: constant-concurrent-users constant-vus max-concurrent-calls
            fill: spawn-rate hatch-rate
            burst: spike at-once-users
            by: increment step rate-increase increment-users-per-sec
            each: each-level-lasting step-duration rate-interval
            every: period interval
            arrivals: distribution pattern arrival-process
            uniform: constant fixed even regular deterministic
            poisson: random randomized exponential

            hold: sleep pause wait think think-time delay timer idle talk
            exponential: mean average avg poisson random
            repeat: loop loops loop-controller for while foreach
            times: count iterations loops loop-count repetitions
            choose: random-switch switch random-controller random one-of branch
            among: branches options cases choices
            await: recv expect wait-for
            page: paging initial-ue-message
            security-mode: security-mode-control security-mode-command smc ciphering security
            rab-setup: rab rab-assign rab-assignment-request rab-establish setup
            iu-release: release iu-release-command bye hang-up disconnect close end
            relocate: relocation handover ho srns-relocation
            relocate-in: relocation-resource-allocation relocation-request handover-in inbound-relocation
            relocate-out: relocation-preparation relocation-required handover-out outbound-relocation
            srns-context: srns-context-transfer srns-context-request
            location-report: location-reporting-control
            invoke-trace: cn-invoke-trace
            deactivate-trace: cn-deactivate-trace
            overload: overload-control
            location-update: lu lau register registration location-updating
            routing-area-update: rau
            attach: gprs-attach
            call: invite dial call-setup mo-call
            hang-up: bye call-clearing clear-call disconnect
            activate-pdp: pdp-context-activation pdp
            deactivate-pdp: pdp-context-deactivation
            authenticate: authentication
            identify: identification identity-request

            rab-assignment: rab-setup rab-modify rab-release rab
            paging: page
            security-mode-control: security-mode smc
            relocation: relocate relocate-out handover
            relocation-resource-allocation: relocate-in relocation-request trelocalloc
            srns-context-transfer: srns-context
            cn-invoke-trace: invoke-trace
            cn-deactivate-trace: deactivate-trace
            overload-control: overload
            initial-ue-message: initial-ue
            faulty-message: fault
            call-setup: call offer-call
            call-clearing: hang-up clear-call
            pdp-context-activation: activate-pdp
            pdp-context-deactivation: deactivate-pdp
            authentication: authenticate
            identification: identify
            trabassgt: rab-assignment rab-setup
            trelocalloc: relocation-resource-allocation relocate-in
            trafr: reset
            answer: timeout response response-timeout request-timeout recv-timeout default

            success: success-rate successful-requests ok passed asr rate error-rate errors failed failures
            success: failure-rate failed-requests
            p50: median med
            max: maximum worst

            amr-12.2: voice speech audio amr-nb call
            video-64k: udi csd
            interactive-384k: data packet internet web
            hspa: hsdpa hsupa
            cs: circuit circuit-switched voice msc iu-cs
            ps: packet packet-switched data gprs sgsn iu-ps
            gsm: geran 2g
            utran: umts 3g

            point-code: pc spc opc dpc
            routing-context: rc
            indicator: ni network-indicator
            plmn: mcc mnc mcc-mnc
            service-time: latency delay response-time processing-time
            capacity: throughput tps max-rate rate
            k: ki key
            msisdn: number phone phone-number
            file: csv path filename
            """;

    private static final int MIN_CHARS_FOR_MISSPELLING = 7;
    private static final Map<String, List<String>> OURS = new LinkedHashMap<>();

    static {
        TABLE.lines().filter(line -> !line.isEmpty()).forEach(line -> {
            int colon = line.indexOf(':');
            for (String other : line.substring(colon + 2).split(" ", -1)) {
                OURS.computeIfAbsent(Suggestions.normalize(other), key -> new ArrayList<>())
                        .add(line.substring(0, colon));
            }
        });
    }

    private Synonyms() {}

    /** Returns our words for that one, the likeliest first. Case and punctuation do not count. */
    static List<String> ourWordsFor(String word) {
        return OURS.getOrDefault(Suggestions.normalize(word), List.of());
    }

    /** Returns our words for a long word that has one wrong letter. */
    static List<String> ourWordsForMisspelt(String word) {
        String plain = Suggestions.normalize(word);
        return OURS.entrySet().stream()
                .filter(entry -> entry.getKey().length() >= MIN_CHARS_FOR_MISSPELLING
                        && Suggestions.editDistance(entry.getKey(), plain) == 1)
                .flatMap(entry -> entry.getValue().stream())
                .toList();
    }
}
