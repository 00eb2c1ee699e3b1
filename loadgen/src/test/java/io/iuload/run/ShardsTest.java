package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Identities;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Shard;
import io.iuload.ranap.MessageType;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardsTest {
    private static final long NOON = 1_700_000_000_000L;
    private static final String MIX = """
            flows:
              call: {weight: 2, steps: [{page: {tmsi: true}}, {rab-setup: amr-12.2}, {hold: {exponential: 50ms}}]}
              data: {domain: ps, steps: [{relocate-in: hspa}, {choose: [{steps: [relocate]}, {}]}]}
            """;
    private static final String STEADY = MIX + "load: [{rate: 50/s, for: 1s}]\n";
    private static final String UES = """
            subscribers: {imsi: 001010000000001..001010000000090, k: %1$s, opc: %1$s}
            flows: {f: {steps: [location-update]}}
            load: [{rate: 90/s, for: 1s}]
            """.formatted("ab".repeat(16));

    @TempDir
    Path directory;

    private static Profile shard(String yaml, int number, int count) {
        return Profile.of("p", yaml).sharded(new Shard(number - 1, count), yaml.equals(UES));
    }

    /** Whatever their numbers of workers. */
    private static List<Lab> threeShards(String yaml) {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(number -> new Lab(shard(yaml, number, 3), number == 2 ? 2 : 1, true)
                        .run()
                        .passes())
                .toList();
    }

    @Test
    void shardsStartTheSameFlowsAtTheSameTimesAsOneRun() {
        String yaml = MIX + """
                seed: 7
                load:
                  - {rate: 31/s, for: 1s}
                  - {ramp: 0/s..60/s, for: 1s, arrivals: poisson}
                  - {flows: 37, for: 1s, arrivals: poisson}
                  - {burst: 10, every: 1s, for: 2s}
                """;
        List<String> whole = arrivals(
                        new Lab(Profile.of("p", yaml), 1, true).run().passes())
                .sorted()
                .toList();
        assertTrue(whole.size() >= 100, whole::toString);
        assertEquals(
                whole,
                threeShards(yaml).stream()
                        .flatMap(ShardsTest::arrivals)
                        .sorted()
                        .toList());
    }

    private static Stream<String> arrivals(Lab lab) {
        return Stream.of(MessageType.PAGING, MessageType.RELOCATION_REQUEST, MessageType.RELOCATION_COMMAND)
                .flatMap(type -> lab.trace.all(type).stream().map(pdu -> type + " at " + pdu.time()));
    }

    @Test
    void shardsHoldAPopulationExactly() {
        String yaml = "flows: {f: {steps: [page, {hold: 10s}]}}\nload: [{population: 100, fill: 1000/s, for: 1s}]";
        assertEquals(
                List.of(34L, 33L, 33L),
                threeShards(yaml).stream().map(lab -> lab.count(Count.PLANNED)).toList());
    }

    @Test
    void noIdentityOfOneShardIsSentByAnother() {
        List<Lab> labs = threeShards(STEADY);
        assertDisjoint(labs, MessageType.PAGING, "iMSI:(\\w+)");
        assertDisjoint(labs, MessageType.PAGING, "tMSI:(\\w+)");
        assertDisjoint(labs, MessageType.RAB_ASSIGNMENT_REQUEST, "bindingID:(\\w+)");
        assertDisjoint(labs, MessageType.RELOCATION_REQUEST, "gTP-TEI:(\\w+)");
    }

    @Test
    void shardsOfUesHaveTheirOwnSubscribersAndRncs() {
        List<Lab> labs = threeShards(UES);
        assertEquals(90, assertDisjoint(labs, MessageType.COMMON_ID, "iMSI:(\\w+)"));
        assertEquals(6, assertDisjoint(labs, MessageType.INITIAL_UE_MESSAGE, "rNC-ID:(\\d+)"));
        assertEquals(
                "RNC 5 at point code 203 with lac 5, RNC 6 at point code 205 with lac 6",
                Plan.check(shard(UES, 3, 3), 1).ownNodes());
    }

    /** Returns how many different values there are. */
    private static int assertDisjoint(List<Lab> labs, MessageType type, String pattern) {
        List<String> seen = new ArrayList<>();
        for (Lab lab : labs) {
            Set<String> own = Pattern.compile(pattern)
                    .matcher(lab.all(type).toString())
                    .results()
                    .map(match -> match.group(1))
                    .collect(Collectors.toSet());
            assertNotEquals(Set.of(), own, lab.first(type));
            assertTrue(Collections.disjoint(seen, own), own + " and " + seen);
            seen.addAll(own);
        }
        return seen.size();
    }

    @Test
    void aShardIsTheCoreThatIsListedOrElseTheNextOne() {
        assertEquals(
                "the MSC at point code 193 and the SGSN at 196, with cn-id 2",
                Plan.check(shard(STEADY, 2, 2), 1).ownNodes());
        Profile listed = shard(STEADY + """
                network: {msc: 10, sgsn: 11}
                shards: [{}, {network: {msc: 20, cn-id: 9}, identities: {gtp-address: 192.0.2.2}}]
                """, 2, 2);
        assertEquals(
                "the MSC at point code 20 and the SGSN at 11, with cn-id 9",
                Plan.check(listed, 1).ownNodes());
        assertEquals(0xC0000202, listed.identities().gtpAddress());
        assertEquals(
                new Identities.Range(0xC00000, 0x400000), listed.identities().connectionIds());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "network: {rncs: [193]} | the point code 193 is taken",
                "network: {msc: 16380} | the point code 16388 is taken or too high",
                "network: {cn-id: 4095} | the id 4096",
                "network: {msc: {routing-context: 1}} | routing context",
                "identities: {rtp-port: 5000..5001} | one value for each of the 2 shards",
                "shards: [{}, {}, {}] | lists 3 shards, but the run has 2",
                "shards: [{}, {netwrok: {}}] | netwrok",
                "shards: [{}, {network: {msc: 187}}] | two nodes have the point code 187"
            })
    void whatCannotBeSharedIsRefusedByEveryShard(String line, String cause) {
        String message = assertThrows(ProfileException.class, () -> shard(STEADY + line, 1, 2))
                .getMessage();
        assertTrue(message.startsWith("p:") && message.contains(cause), message);
    }

    @Test
    void shardsOnTimeAddUpToAPass() throws IOException {
        store("shard-1", STEADY, 1, NOON, 0);
        store("shard-2", STEADY, 2, NOON, 500);
        Summary merged = SummaryMerger.of(List.of(new RunDirectory(directory)), Window.ALL);
        assertEquals(Judgement.Verdict.PASS, merged.judgement().verdict());
        assertEquals(List.of(50L, 1.0), List.of(merged.total().count(Count.SUCCEEDED), merged.seconds()));
    }

    @Test
    void aShardThatIsMissingLateRepeatedOrOfAnotherLoadMakesItInvalid() throws IOException {
        RunDirectory first = store("first", STEADY, 1, NOON, 0);
        assertInvalid("shard 2 of 2 is missing", first);
        assertInvalid(
                "late: the load started late, 501ms after --start-at", first, store("late", STEADY, 2, NOON, 501));
        assertInvalid("shard 1 of 2 ran more than once", first, store("again", STEADY, 1, NOON, 0));
        assertInvalid("another profile, seed", first, store("seeded", STEADY + "seed: 2", 2, NOON, 0));
        assertInvalid("after the first shard's", store("a", STEADY, 1, 0, 0), store("b", STEADY, 2, 0, 600));
    }

    private static void assertInvalid(String reason, RunDirectory... shards) throws IOException {
        Judgement judgement = SummaryMerger.of(List.of(shards), Window.ALL).judgement();
        assertEquals(Judgement.Verdict.INVALID, judgement.verdict());
        assertTrue(judgement.reasons().toString().contains(reason), judgement.reasons()::toString);
    }

    private RunDirectory store(String name, String yaml, int number, long startAt, long late) throws IOException {
        Profile profile = shard(yaml, number, 2);
        return Stored.run(
                new Lab(profile, 1, false),
                directory.resolve(name),
                Entry.Shard.of(profile, startAt == 0 ? null : Instant.ofEpochMilli(startAt)),
                new Entry.LoadStart(NOON + late));
    }
}
