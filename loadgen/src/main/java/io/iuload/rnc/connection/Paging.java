package io.iuload.rnc.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Outbox;
import io.iuload.nas.Identity;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.NonSearchingIndication;
import io.iuload.ranap.PagingAreaIdDecoder;
import io.iuload.ranap.PagingIesDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.TemporaryUeIdDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import io.iuload.transport.Routes;
import java.util.function.BooleanSupplier;

/** Paging (8.15). Where no UEs are simulated, the RNC answers for any UE that is paged in its area. */
public final class Paging implements RncProcedure {
    private final RncIdentity identity;
    private final UeContexts ues;
    private final UplinkNas uplinkNas;
    private final RncListener listener;
    private final BooleanSupplier isMissed;
    private final Uplink writer = new Uplink();

    public Paging(
            RncSettings settings, RncIdentity identity, UeContexts ues, UplinkNas uplinkNas, RncListener listener) {
        this.identity = identity;
        this.ues = ues;
        this.uplinkNas = uplinkNas;
        this.listener = listener;
        isMissed = settings.chance("paging-misses");
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onConnectionless(MessageType.PAGING, this::onPaging);
    }

    private void onPaging(int route, RanapPduDecoder pdu) {
        PagingIesDecoder ies = pdu.paging().protocolIes();
        long imsi = Outbox.imsi(ies.permanentNasUeId());
        if (!listener.hasUes()) {
            answerForUe(route, imsi, ies);
        } else if (isInArea(ies) && !isMissed.getAsBoolean()) {
            listener.onPaged(route, imsi);
        }
    }

    private void answerForUe(int route, long imsi, PagingIesDecoder ies) {
        Domain domain = Routes.domain(route);
        int ue = ues.find(imsi);
        // A UE that is connected does not listen to the paging channel, so only paging co-ordination reaches it.
        boolean searching =
                !ies.hasNonSearchingIndication() || ies.nonSearchingIndication() == NonSearchingIndication.SEARCHING;
        boolean reachable = ue == NONE ? isInArea(ies) : searching && ues.connection(ue, domain) == NONE;
        if (reachable && !isMissed.getAsBoolean()) {
            uplinkNas.connect(route, ue, imsi, writer.pagingResponse(domain, 0, imsi, tmsi(ies)));
        }
    }

    private boolean isInArea(PagingIesDecoder ies) {
        if (!ies.hasPagingAreaId()) {
            return true;
        }
        PagingAreaIdDecoder area = ies.pagingAreaId();
        return area.hasRai()
                ? area.rai().lai().lac() == identity.lac() && area.rai().rac() == identity.rac()
                : area.hasLai() && area.lai().lac() == identity.lac();
    }

    private static long tmsi(PagingIesDecoder ies) {
        if (!ies.hasTemporaryUeId()) {
            return Identity.NO_TMSI;
        }
        TemporaryUeIdDecoder id = ies.temporaryUeId();
        return id.hasTmsi() ? id.tmsi() : id.hasPTmsi() ? id.pTmsi() : Identity.NO_TMSI;
    }
}
