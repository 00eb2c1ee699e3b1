package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertFalse;

import io.iuload.ScriptedAsp;
import io.iuload.profile.Profile;
import io.iuload.results.Summary;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.RunDirectory;
import io.iuload.transport.link.LinkUrl;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunSessionTest {
    private static final class Deaf implements RunSession.Listener {
        @Override
        public void onProgress(Progress progress) {}

        @Override
        public void onNote(String text) {}

        @Override
        public void onEntry(Entry entry) {}

        @Override
        public void onFailure(Throwable error) {
            throw new AssertionError(error);
        }
    }

    @Test
    void aPeerIsAcceptedAndAnsweredBetweenTwoRuns(@TempDir Path directory) throws Exception {
        int port;
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        Plan plan = Plan.check(
                Profile.of("p", "flows: {f: {steps: [page]}}\nload: {rate: 1, for: 1s}\ntimers: {link-up: 1ms}"), 1);
        List<LinkUrl> links = List.of(LinkUrl.parse("tcp://127.0.0.1:" + port, true));
        RunSession.Setup setup =
                new RunSession.Setup(1, new HotThreads(IdleMode.BACKOFF, List.of()), 0, links, Taps.NONE, null);
        try (RunSession rig = new RunSession(setup, new Deaf())) {
            Summary withoutAPeer = rig.run(plan, RunDirectory.create(directory.resolve("first")));
            assertFalse(withoutAPeer.problems().isEmpty());

            // No worker is running, and this fails unless both of its requests are acknowledged.
            try (ScriptedAsp peer = new ScriptedAsp(port)) {
                peer.activate();
            }
        }
    }
}
