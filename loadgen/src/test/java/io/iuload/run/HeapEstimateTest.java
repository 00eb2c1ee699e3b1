package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeapEstimateTest {
    private static final String CALLS =
            "flows: {f: {steps: [page, rab-setup: amr-12.2]}}\nload: {rate: 1/s, for: 1s}\n";

    /** A table or an index that is added and not told to {@code Footprint} shows in what the estimate itself takes. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                CALLS + "max-ues: SIZE",
                "flows: {f: {steps: [location-update]}}\nload: {rate: 1/s, for: 1s}\nmax-ues: SIZE\n"
                        + "subscribers: {imsi: 001010000000001..001010000SIZE, " + NasLab.KEYS + "}"
            })
    void theEstimateGrowsAsTheRealTablesDoAndTakesNoneOfThem(String yaml) {
        Plan small = Plan.check(Profile.of("p", yaml.replace("SIZE", "020000")), 2);
        Plan large = Plan.check(Profile.of("p", yaml.replace("SIZE", "040000")), 2);
        new Lab(small.profile(), 2, false);
        total(small);

        long real = allocatedBy(() -> new Lab(large.profile(), 2, false))
                - allocatedBy(() -> new Lab(small.profile(), 2, false));
        long estimating = allocatedBy(() -> total(large)) - allocatedBy(() -> total(small));

        assertEquals(1.1, (double) (total(large) - total(small)) / real, 0.03);
        assertTrue(estimating < real / 100, estimating + " of " + real);
    }

    @Test
    void aPlanThatCannotFitIsRefusedWithWhatItNeeds() {
        String rncs =
                IntStream.range(0, 32).mapToObj(i -> "" + (1000 + i)).toList().toString();
        Plan plan = Plan.check(Profile.of("p", CALLS + "max-ues: 16M\nnetwork: {rncs: " + rncs + "}"), 1);
        assumeTrue(total(plan) > 2 * HeapEstimate.availableBytes());

        String message = assertThrows(ProfileException.class, () -> HeapEstimate.require(plan, true))
                .getMessage();

        assertTrue(
                message.matches("p:3:10: not enough memory: room for 16,000,000 UEs needs [\\d,]{6,} MB, .*"), message);
    }

    private static long total(Plan plan) {
        HeapEstimate memory = HeapEstimate.of(plan);
        return memory.generatorBytes() + memory.peerBytes();
    }

    private static long allocatedBy(Runnable job) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        job.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
