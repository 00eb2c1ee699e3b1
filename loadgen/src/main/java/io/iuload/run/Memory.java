package io.iuload.run;

import com.sun.management.OperatingSystemMXBean;
import io.iuload.capture.Tap;
import io.iuload.flow.CompiledRole;
import io.iuload.iu.TableSizes;
import io.iuload.profile.Profile;
import io.iuload.profile.Units;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.table.Footprint;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.ue.UeSimulator;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.agrona.concurrent.SystemNanoClock;

/** The heap that a plan needs, in bytes: for the generator, and for the peer when that is embedded. */
public record Memory(long generator, long peer) {
    private static final long MB = 1 << 20;

    /** For the recorder, the libraries and the reports. */
    private static final long RESERVE = 48 * MB;

    /** The timer wheels, queues and steps that a core or an RNC has before it is sized. */
    private static final long PER_NODE = 8 * MB;

    public static Memory of(Plan plan) {
        Memory tables = tables(plan.profile(), plan.workers());
        return new Memory(besides(plan.profile()) + tables.generator, tables.peer);
    }

    /** The warm-up has small tables of its own, while those of the run are there. */
    private static long besides(Profile warmedUp) {
        Memory warmUp = tables(WarmUp.rehearsal(warmedUp), 1);
        return RESERVE + warmUp.generator + warmUp.peer;
    }

    private static Memory tables(Profile profile, int workers) {
        CompiledRole own = firstPlayer(profile, workers);
        long peer = profile.subscribers().isEmpty()
                ? ofRncs(profile, own.sizing().times(workers))
                : ofPlayers(firstPlayer(Counterpart.profileFor(profile, own, workers), workers), profile, workers);
        return new Memory(ofPlayers(own, profile, workers), peer);
    }

    /** Throws {@link ProfileException} unless a run of the plan fits. */
    static void require(Plan plan, boolean embedded) {
        Memory memory = of(plan);
        require(plan.profile(), plan.sizing(), memory.generator + (embedded ? memory.peer : 0));
    }

    /** The same for RNCs that only answer. */
    static void requireForRncs(Profile profile, TableSizes sizing) {
        require(profile, sizing, besides(Profile.builtIn(Profile.Overrides.NONE)) + ofRncs(profile, sizing));
    }

    private static void require(Profile profile, TableSizes sizing, long bytes) {
        if (bytes > available()) {
            throw profile.section("max-ues")
                    .error(String.format(
                            Locale.ROOT,
                            "not enough memory: room for %,d UEs needs %s, and the heap has %s;"
                                    + " lower the load, max-ues or --workers, or raise -Xmx in IULOAD_JAVA_OPTS",
                            sizing.ues(),
                            text(bytes),
                            text(available())));
        }
    }

    /** A heap that is set larger than the machine or its container does not count. */
    public static long available() {
        long machine = ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
        return Math.min(Runtime.getRuntime().maxMemory(), machine);
    }

    public static String text(long bytes) {
        return Units.grouped(Math.ceil((double) bytes / MB)) + " MB";
    }

    private static CompiledRole firstPlayer(Profile profile, int workers) {
        return Plan.Side.of(profile)
                .player(profile, new WorkerPartition(0, workers), unconnected(profile), SystemNanoClock.INSTANCE);
    }

    /** UEs have RNCs of their own. */
    private static long ofPlayers(CompiledRole first, Profile profile, int workers) {
        int nodes = first instanceof UeSimulator ? 1 + profile.network().rncs().size() : 1;
        return workers * (nodes * PER_NODE + withSlack(first::allocate));
    }

    private static long ofRncs(Profile profile, TableSizes sizing) {
        SimulatedRncs first =
                Counterpart.simulatedRncs(profile, List.of(unconnected(profile)), SystemNanoClock.INSTANCE);
        return profile.network().rncs().size() * (PER_NODE + withSlack(() -> first.allocate(sizing)));
    }

    /** The collector gives each large array whole regions, and needs some more to work in. */
    private static long withSlack(Runnable setUp) {
        return Footprint.of(setUp) * 11 / 10;
    }

    private static List<M3uaSendBuffer> unconnected(Profile profile) {
        return Collections.nCopies(profile.network().rncs().size(), new M3uaSendBuffer(Link.NOWHERE, Tap.NONE));
    }
}
