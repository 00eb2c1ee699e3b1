package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.ranap.InitialUeMessageIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.NonSearchingIndication;
import io.iuload.ranap.PagingAreaIdDecoder;
import io.iuload.ranap.PagingIesDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.TemporaryUeIdDecoder;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Paging (8.15), Initial UE Message (8.22) and Common ID (8.16): how a UE comes to have a connection. */
final class Paging {
    /** The UEs that call by themselves are of the test PLMN 001-02, apart from those that the core numbers. */
    private static final long FIRST_CALLER = 1_020_000_000_000L;

    private static final int CALL_LIMIT = 32;

    private final Rnc rnc;
    private final Uplink uplink = new Uplink();
    private final BooleanSupplier misses;
    private final double[] callRates = new double[Domain.COUNT];
    private final long[] calls = new long[Domain.COUNT];
    private final long callingNanos;
    private final boolean wrongDomain;
    private final boolean wrongRac;
    private final int idError;

    Paging(Rnc rnc, boolean hasCallers) {
        this.rnc = rnc;
        Settings settings = rnc.settings;
        misses = settings.chance("paging-misses");
        Options callers = settings.options.get("callers", "").options().only("cs", "ps");
        Arrays.setAll(callRates, i -> callers.get(Domain.of(i).toString(), "0").rate() * (hasCallers ? 1 : 0));
        callingNanos = rnc.profile.loadNanos();
        wrongDomain = settings.breaks("wrong-domain");
        wrongRac = settings.breaks("routing-area-code-mismatch");
        idError = settings.breaks("connection-id-not-the-rncs") ? 1 << 23 : 0;
        rnc.outbox.prepare(MessageType.INITIAL_UE_MESSAGE);
        rnc.inbox.onUnitData(MessageType.PAGING, this::onPaging);
        rnc.inbox.onOverheard(MessageType.PAGING, this::onPaging);
        rnc.inbox.on(MessageType.COMMON_ID, this::onCommonId);
    }

    private void onCommonId(int connection, RanapPduDecoder pdu) {
        rnc.ues.identify(
                rnc.ues.of(connection), Outbox.imsi(pdu.commonId().protocolIes().permanentNasUeId()));
        rnc.observer.onServed(MessageType.COMMON_ID, connection, Causes.NONE);
    }

    private void onPaging(int route, RanapPduDecoder pdu) {
        PagingIesDecoder ies = pdu.paging().protocolIes();
        long imsi = Outbox.imsi(ies.permanentNasUeId());
        if (rnc.observer.hasUes()) {
            if (isInArea(ies) && !misses.getAsBoolean()) {
                rnc.observer.onPaged(route, imsi);
            }
            return;
        }
        int ue = rnc.ues.find(imsi);
        // A UE that is connected does not listen to the paging channel, so only co-ordination reaches it.
        boolean searching =
                !ies.hasNonSearchingIndication() || ies.nonSearchingIndication() == NonSearchingIndication.SEARCHING;
        boolean reachable =
                ue == NONE ? isInArea(ies) : searching && rnc.ues.connection(ue, Rnc.domainOf(route)) == NONE;
        if (reachable && !misses.getAsBoolean()) {
            connect(route, ue, imsi, uplink.pagingResponse(Rnc.domainOf(route), 0, imsi, tmsi(ies)));
        }
    }

    private boolean isInArea(PagingIesDecoder ies) {
        if (!ies.hasPagingAreaId()) {
            return true;
        }
        PagingAreaIdDecoder area = ies.pagingAreaId();
        return area.hasRai()
                ? area.rai().lai().lac() == rnc.identity.lac() && area.rai().rac() == rnc.identity.rac()
                : area.hasLai() && area.lai().lac() == rnc.identity.lac();
    }

    private static long tmsi(PagingIesDecoder ies) {
        if (!ies.hasTemporaryUeId()) {
            return Identity.NO_TMSI;
        }
        TemporaryUeIdDecoder id = ies.temporaryUeId();
        return id.hasTmsi() ? id.tmsi() : id.hasPTmsi() ? id.pTmsi() : Identity.NO_TMSI;
    }

    boolean hasCalledAll() {
        return calls[0] + calls[1] > 0 && rnc.inbox.delays.elapsed(rnc.now()) > callingNanos;
    }

    /** Lets UEs call by themselves, evenly spaced, for as long as the profile's load lasts. */
    int poll(long now) {
        if (callRates[0] + callRates[1] == 0) {
            return 0;
        }
        long elapsed = Math.min(rnc.inbox.delays.elapsed(now), callingNanos);
        int work = 0;
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            for (;
                    work < CALL_LIMIT && (double) calls[domain] + 0.5 < callRates[domain] * (double) elapsed / 1e9;
                    work++) {
                long call = calls[domain]++;
                long imsi = Imsi.pack(FIRST_CALLER + Domain.COUNT * call + domain, 15);
                int route = (int) (Domain.COUNT * call % rnc.transport.routeCount()) + domain;
                if (!rnc.initiatives.isQuiet()) {
                    connect(
                            route,
                            NONE,
                            imsi,
                            domain == Domain.CS.ordinal()
                                    ? uplink.cmServiceRequest(0, imsi, Identity.NO_TMSI)
                                    : uplink.serviceRequest(Uplink.DATA, 0, imsi, Identity.NO_TMSI));
                }
            }
        }
        return work;
    }

    /** Returns the connection, or {@link Table#NONE} if there is no room. */
    int connect(int route, int known, long imsi, NasWriter nas) {
        int connection = rnc.transport.allocate(route);
        int ue = connection == NONE || known != NONE ? known : rnc.ues.create(imsi);
        if (connection == NONE || ue == NONE) {
            if (connection != NONE) {
                rnc.transport.release(connection);
            }
            return NONE;
        }
        rnc.ues.attach(ue, connection, rnc.ues.ownId(connection) | idError);
        Domain domain = Rnc.domainOf(route);
        InitialUeMessageIesEncoder ies = rnc.outbox.begin().initialUeMessage().protocolIes();
        ies.cnDomainIndicator((wrongDomain ? domain.other() : domain).indicator());
        ies.lai().plmnIdentity(rnc.plmn).lac(rnc.identity.lac());
        if ((domain == Domain.PS) != wrongRac) {
            ies.rac(rnc.identity.rac());
        }
        rnc.location.writeServiceArea(ies.sai(), ue);
        rnc.directTransfer.number(connection, nas.buffer());
        ies.nasPdu(nas.buffer(), 0, nas.length()).iuSigConId(rnc.ues.id(connection));
        ies.globalRncId().plmnIdentity(rnc.plmn).rncId(rnc.identity.id());
        rnc.outbox.connect(connection);
        return connection;
    }
}
