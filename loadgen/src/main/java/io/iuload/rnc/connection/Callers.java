package io.iuload.rnc.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.rnc.dispatch.RncInitiatedProcedures;
import io.iuload.rnc.state.RncSettings;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import java.util.Arrays;

/** The UEs of the setting {@code callers}, which ask for service unpaged, evenly spaced, while the load lasts. */
public final class Callers {
    /** Their IMSIs are of the test PLMN 001-02, which keeps them apart from those that the core numbers. */
    private static final long FIRST_IMSI = 1_020_000_000_000L;

    private static final int IMSI_DIGITS = 15;
    private static final int CALLS_PER_POLL = 32;

    private final UplinkNas uplinkNas;
    private final RncInitiatedProcedures initiated;
    private final long loadNanos;
    private final int peerCount;
    private final double[] callsPerSecond = new double[Domain.COUNT];
    private final long[] calls = new long[Domain.COUNT];
    private final Uplink writer = new Uplink();

    /** Only the first RNC of a network has callers. The others just check the setting. */
    public Callers(
            RncSettings settings,
            boolean isFirstRnc,
            long loadNanos,
            Transport transport,
            UplinkNas uplinkNas,
            RncInitiatedProcedures initiated) {
        this.uplinkNas = uplinkNas;
        this.initiated = initiated;
        this.loadNanos = loadNanos;
        peerCount = Routes.peer(transport.routeCount());
        Options rates = settings.options().get("callers", "").options().only("cs", "ps");
        Arrays.setAll(
                callsPerSecond, i -> rates.get(Domain.of(i).toString(), "0").rate() * (isFirstRnc ? 1 : 0));
    }
    /** Returns whether there were callers, and no more will come. */
    public boolean haveAllCalled(long elapsedNanos) {
        return calls[0] + calls[1] > 0 && elapsedNanos > loadNanos;
    }
    /** Makes the calls that are due. The time counts from the core's first message. */
    public int poll(long elapsedNanos) {
        if (callsPerSecond[0] + callsPerSecond[1] == 0) {
            return 0;
        }
        double callingNanos = (double) Math.min(elapsedNanos, loadNanos);
        int work = 0;
        for (int i = 0; i < Domain.COUNT; i++) {
            while (work < CALLS_PER_POLL && (double) calls[i] + 0.5 < callsPerSecond[i] * callingNanos / 1e9) {
                call(Domain.of(i), calls[i]++);
                work++;
            }
        }
        return work;
    }

    private void call(Domain domain, long number) {
        if (initiated.isSuspended()) {
            return;
        }
        long imsi = Imsi.pack(FIRST_IMSI + Domain.COUNT * number + domain.ordinal(), IMSI_DIGITS);
        NasWriter request = domain == Domain.CS
                ? writer.cmServiceRequest(0, imsi, Identity.NO_TMSI)
                : writer.serviceRequest(Uplink.DATA, 0, imsi, Identity.NO_TMSI);
        uplinkNas.connect(Routes.of((int) (number % peerCount), domain), NONE, imsi, request);
    }
}
