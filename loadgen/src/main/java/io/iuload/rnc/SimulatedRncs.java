package io.iuload.rnc;

import io.iuload.iu.TableSizes;
import io.iuload.profile.Profile;
import io.iuload.rnc.relocation.Iur;
import io.iuload.rnc.state.RncListener;
import io.iuload.transport.Transport;
import io.iuload.transport.WorkerPartition;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/** The RNCs of a network, on one thread and joined by an Iur interface. Constructing them checks their settings. */
public final class SimulatedRncs implements Agent {
    private final Rnc[] rncs;

    /** Takes the transport of each RNC. */
    public SimulatedRncs(Profile profile, List<Transport> transports, NanoClock clock) {
        Iur iur = new Iur();
        rncs = new Rnc[transports.size()];
        Arrays.setAll(
                rncs, i -> new Rnc(profile, i, WorkerPartition.ALL, transports.get(i), iur, RncListener.NO_UES, clock));
    }

    /** Takes the memory for the run. */
    public SimulatedRncs allocate(TableSizes sizing) {
        for (Rnc rnc : rncs) {
            rnc.allocate(sizing);
        }
        return this;
    }

    /** Opens the sockets that {@code user-plane} asks for. */
    public SimulatedRncs openUserPlane() throws IOException {
        for (Rnc rnc : rncs) {
            rnc.parts.userPlane.open();
        }
        return this;
    }

    /** Returns whether there were callers, and the last of them has gone. */
    public boolean hasFinished() {
        return rncs[0].haveAllCallersCalled() && held() == 0;
    }

    @Override
    public int doWork() {
        int work = 0;
        for (Rnc rnc : rncs) {
            work += rnc.poll();
        }
        return work;
    }

    /** Returns the rules that {@code break} can name. */
    public Set<String> breakableRules() {
        return rncs[0].parts.faults.breakableRules();
    }

    /** Returns how many rows, timers and resources are in use. None may outlast its UE. */
    public long held() {
        return Stream.of(rncs).mapToLong(Rnc::held).sum();
    }

    @Override
    public String roleName() {
        return "iuload-rnc";
    }
}
