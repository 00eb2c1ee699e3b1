package io.iuload.run;

import com.sun.management.OperatingSystemMXBean;
import io.iuload.capture.Tap;
import io.iuload.engine.Share;
import io.iuload.iu.Player;
import io.iuload.iu.Sizing;
import io.iuload.link.Link;
import io.iuload.m3ua.Association;
import io.iuload.profile.Profile;
import io.iuload.profile.Units;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.table.Footprint;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.agrona.concurrent.SystemNanoClock;

/** The heap that a plan needs, in bytes: for the generator, and for the peer when that is embedded. */
public record Memory(long generator, long peer) {
    private static final long MB = 1 << 20;

    /** For the recorder, the warm-up and the reports. */
    private static final long RESERVE = 48 * MB;

    /** The timer wheels and buffers that a worker has before it is sized. */
    private static final long PER_WORKER = 2 * MB;

    public static Memory of(Plan plan) {
        Profile profile = plan.profile();
        int workers = plan.workers();
        Player own = firstPlayer(profile, workers);
        long peer = profile.subscribers().isEmpty()
                ? ofRncs(profile, own.sizing().times(workers))
                : ofPlayers(firstPlayer(Counterpart.profileFor(profile, own, workers), workers), workers);
        return new Memory(RESERVE + ofPlayers(own, workers), peer);
    }

    /** Throws {@link ProfileException} unless a run of the plan fits. */
    static void require(Plan plan, boolean embedded) {
        Memory memory = of(plan);
        require(plan.profile(), plan.sizing(), memory.generator + (embedded ? memory.peer : 0));
    }

    /** The same for RNCs that only answer. */
    static void requireForRncs(Profile profile, Sizing sizing) {
        require(profile, sizing, RESERVE + ofRncs(profile, sizing));
    }

    private static void require(Profile profile, Sizing sizing, long bytes) {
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

    private static Player firstPlayer(Profile profile, int workers) {
        return Plan.Side.of(profile)
                .player(profile, new Share(0, workers), unconnected(profile), SystemNanoClock.INSTANCE);
    }

    private static long ofPlayers(Player first, int workers) {
        return workers * (PER_WORKER + Footprint.of(first::allocate));
    }

    private static long ofRncs(Profile profile, Sizing sizing) {
        SimulatedRncs first = new SimulatedRncs(profile, List.of(unconnected(profile)), SystemNanoClock.INSTANCE);
        return profile.network().rncs().size() * (PER_WORKER + Footprint.of(() -> first.allocate(sizing)));
    }

    private static List<Association> unconnected(Profile profile) {
        return Collections.nCopies(profile.network().rncs().size(), new Association(Link.NOWHERE, Tap.NONE));
    }
}
