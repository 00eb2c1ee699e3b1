package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.profile.ProfileException;
import io.iuload.profile.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.openhft.affinity.Affinity;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.junit.jupiter.api.Test;

class HotThreadsTest {
    private final int core = Affinity.getAffinity().length() - 1;

    @Test
    void aThreadRunsOnItsCoreAlone() throws Exception {
        CompletableFuture<String> allowed = new CompletableFuture<>();
        Agent agent = new Agent() {
            @Override
            public int doWork() {
                return allowed.complete(Affinity.getAffinity().toString()) ? 1 : 0;
            }

            @Override
            public String roleName() {
                return "pinned";
            }
        };
        HotThreads threads =
                new HotThreads(IdleMode.BACKOFF, HotThreads.cores(YamlNode.scalar("--pin", core + "-" + core)));
        List<AgentRunner> runners = threads.start(List.of(agent), allowed::completeExceptionally);
        try {
            assertEquals("{" + core + "}", allowed.get(1, TimeUnit.MINUTES));
        } finally {
            CloseHelper.closeAll(runners);
        }
    }

    @Test
    void aBadListNamesTheOptionAndTheCause() {
        Map.of("4095", "may use", core + "," + core, "twice", "two", "two").forEach((list, cause) -> {
            String message = assertThrows(
                            ProfileException.class, () -> HotThreads.cores(YamlNode.scalar("--pin", list)))
                    .getMessage();
            assertTrue(message.startsWith("--pin") && message.contains(cause), message);
        });
    }
}
