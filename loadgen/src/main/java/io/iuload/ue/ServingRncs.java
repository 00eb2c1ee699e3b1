package io.iuload.ue;

import io.iuload.iu.TableSizes;
import io.iuload.load.Role.Readiness;
import io.iuload.metrics.Interval;
import io.iuload.rnc.UeServingRnc;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** One worker's part of each RNC that the UEs are behind, in the order of the profile. */
final class ServingRncs {
    private final UeDomainContexts contexts;
    private final int count;
    private UeServingRnc[] rncs = {};

    ServingRncs(UeDomainContexts contexts, int count) {
        this.contexts = contexts;
        this.count = count;
    }

    /** The RNCs are made last, as they need the UEs that they report to and the domains that the flows use. */
    void attach(List<UeServingRnc> made) {
        rncs = made.toArray(UeServingRnc[]::new);
    }

    int count() {
        return count;
    }

    UeServingRnc get(int position) {
        return rncs[position];
    }

    /** Returns the RNC that serves the UE. */
    UeServingRnc of(int context) {
        return rncs[contexts.rnc(context)];
    }

    /** Each RNC gets room for twice its even share of the UEs. */
    void allocate(TableSizes sizes) {
        long ues = Math.min(sizes.ues(), 2 * sizes.ues() / count + 1);
        for (UeServingRnc rnc : rncs) {
            rnc.allocate(new TableSizes(ues, sizes.domains(), sizes.rabsPerUe()));
        }
    }

    void openUserPlanes() throws IOException {
        for (UeServingRnc rnc : rncs) {
            rnc.openUserPlane();
        }
    }

    Readiness readiness() {
        Readiness all = Readiness.READY;
        for (int i = 0; i < rncs.length && all != Readiness.FAILED; i++) {
            Readiness one = rncs[i].readiness();
            all = one == Readiness.READY ? all : one;
        }
        return all;
    }

    String startFailure() {
        return Stream.of(rncs)
                .map(UeServingRnc::startFailure)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    int poll() {
        int work = 0;
        for (UeServingRnc rnc : rncs) {
            work += rnc.poll();
        }
        return work;
    }

    void flush() {
        for (UeServingRnc rnc : rncs) {
            rnc.flush();
        }
    }

    void collect(Interval stats) {
        int rabs = 0;
        for (UeServingRnc rnc : rncs) {
            rnc.collect(stats);
            rabs += rnc.admittedRabCount();
        }
        stats.setActiveRabs(rabs);
    }

    boolean hasConnections() {
        for (UeServingRnc rnc : rncs) {
            if (rnc.connectionCount() > 0) {
                return true;
            }
        }
        return false;
    }

    long held() {
        return Stream.of(rncs).mapToLong(UeServingRnc::held).sum();
    }
}
