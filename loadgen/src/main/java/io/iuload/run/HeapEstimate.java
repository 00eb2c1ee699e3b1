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

/** The heap that a plan needs: for the generator, and for the peer when that is embedded. */
public record HeapEstimate(long generatorBytes, long peerBytes) {
    private static final long MB = 1 << 20;

    /** This much is left for the recorder, the libraries and the reports. */
    private static final long RESERVE_BYTES = 48 * MB;

    /** A core or an RNC has this much in timer wheels, queues and steps before it is sized. */
    private static final long BYTES_PER_NODE = 8 * MB;

    public static HeapEstimate of(Plan plan) {
        HeapEstimate tables = tables(plan.profile(), plan.workers());
        return new HeapEstimate(overheadBytes(plan.profile()) + tables.generatorBytes, tables.peerBytes);
    }

    /** The warm-up has small tables of its own, while those of the run are there. */
    private static long overheadBytes(Profile warmedUp) {
        HeapEstimate warmUp = tables(WarmUp.warmUpProfile(warmedUp), 1);
        return RESERVE_BYTES + warmUp.generatorBytes + warmUp.peerBytes;
    }

    private static HeapEstimate tables(Profile profile, int workers) {
        CompiledRole own = firstRole(profile, workers);
        long peerBytes = profile.subscribers().isEmpty()
                ? bytesOfRncs(profile, own.sizing().times(workers))
                : bytesOfRoles(firstRole(EmbeddedPeer.profileFor(profile, own, workers), workers), profile, workers);
        return new HeapEstimate(bytesOfRoles(own, profile, workers), peerBytes);
    }

    /** Throws {@link ProfileException} unless a run of the plan fits. */
    static void require(Plan plan, boolean embedded) {
        HeapEstimate memory = of(plan);
        require(plan.profile(), plan.tableSizes(), memory.generatorBytes + (embedded ? memory.peerBytes : 0));
    }

    /** Throws {@link ProfileException} unless RNCs that only answer fit. */
    static void requireForRncs(Profile profile, TableSizes sizing) {
        require(profile, sizing, overheadBytes(Profile.builtIn(Profile.Overrides.NONE)) + bytesOfRncs(profile, sizing));
    }

    private static void require(Profile profile, TableSizes sizing, long bytes) {
        if (bytes > availableBytes()) {
            throw profile.section("max-ues")
                    .error(String.format(
                            Locale.ROOT,
                            "not enough memory: room for %,d UEs needs %s, and the heap has %s;"
                                    + " lower the load, max-ues or --workers, or raise -Xmx in IULOAD_JAVA_OPTS",
                            sizing.ues(),
                            format(bytes),
                            format(availableBytes())));
        }
    }

    /** A heap that is set larger than the machine or its container does not count. */
    public static long availableBytes() {
        long machine = ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
        return Math.min(Runtime.getRuntime().maxMemory(), machine);
    }

    public static String format(long bytes) {
        return Units.grouped(Math.ceil((double) bytes / MB)) + " MB";
    }

    private static CompiledRole firstRole(Profile profile, int workers) {
        return Plan.Side.of(profile)
                .newRole(profile, new WorkerPartition(0, workers), unconnected(profile), SystemNanoClock.INSTANCE);
    }

    /** UEs have RNCs of their own. */
    private static long bytesOfRoles(CompiledRole first, Profile profile, int workers) {
        int nodes = first instanceof UeSimulator ? 1 + profile.network().rncs().size() : 1;
        return workers * (nodes * BYTES_PER_NODE + withSlack(first::allocate));
    }

    private static long bytesOfRncs(Profile profile, TableSizes sizing) {
        SimulatedRncs first =
                EmbeddedPeer.simulatedRncs(profile, List.of(unconnected(profile)), SystemNanoClock.INSTANCE);
        return profile.network().rncs().size() * (BYTES_PER_NODE + withSlack(() -> first.allocate(sizing)));
    }

    /** The collector gives each large array whole regions, and needs some more to work in. */
    private static long withSlack(Runnable setUp) {
        return Footprint.of(setUp) * 11 / 10;
    }

    private static List<M3uaSendBuffer> unconnected(Profile profile) {
        return Collections.nCopies(profile.network().rncs().size(), new M3uaSendBuffer(Link.NOWHERE, Tap.NONE));
    }
}
