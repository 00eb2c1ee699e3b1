package io.iuload.run;

import io.iuload.profile.YamlNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import net.openhft.affinity.Affinity;
import org.agrona.ErrorHandler;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;

/** Says how the hot threads run: what they do when idle, and to which cores the first of them are pinned. */
public record HotThreads(IdleMode idle, List<Integer> cores) {
    private static final int HIGHEST_CORE = 4095;

    /** Reads a list of cores as {@code taskset} does, such as {@code 2,4-7}. */
    public static List<Integer> cores(YamlNode list) {
        BitSet allowed = Affinity.getAffinity();
        if (allowed == null || allowed.isEmpty()) {
            throw list.error("this system does not let a thread be pinned");
        }
        List<Integer> cores = new ArrayList<>();
        for (String range : list.text().split(",", -1)) {
            String[] ends = range.split("-", 2);
            int first = list.derive(ends[0].strip()).integer(0, HIGHEST_CORE);
            int last = list.derive(ends[ends.length - 1].strip()).integer(first, HIGHEST_CORE);
            for (int core = first; core <= last; core++) {
                if (!allowed.get(core)) {
                    throw list.error("core " + core + " is not among those that this process may use: " + allowed);
                }
                if (cores.contains(core)) {
                    throw list.error("core " + core + " is given twice");
                }
                cores.add(core);
            }
        }
        return cores;
    }

    /** Pins the calling thread to the core of that index, if there is one. */
    void pin(int index) {
        if (index < cores.size()) {
            Affinity.setAffinity(cores.get(index));
        }
    }

    List<AgentRunner> start(List<Agent> agents, ErrorHandler onFailure) {
        List<AgentRunner> runners = new ArrayList<>();
        for (Agent agent : agents) {
            int index = runners.size();
            runners.add(new AgentRunner(idle.strategy(), onFailure, null, agent));
            AgentRunner.startOnThread(
                    runners.get(index),
                    runner -> new Thread(() -> {
                        pin(index);
                        runner.run();
                    }));
        }
        return runners;
    }
}
