package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.Bearer;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.RabModifyListEncoder;
import io.iuload.ranap.RabReleaseListEncoder;
import io.iuload.ranap.RequestedRabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.RequestedRabParameterMaxBitrateListEncoder;
import io.iuload.ranap.RequestedRabParameterValuesEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;

/** RAB Release Request (8.3) and RAB Modification Request (8.30). */
public final class RabRequests implements RncProcedure {
    private final Outbox outbox;
    private final Rabs rabs;

    public RabRequests(Outbox outbox, Rabs rabs) {
        this.outbox = outbox;
        this.rabs = rabs;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onStart("rab-release-request", (connection, flags) -> requestReleaseOfFirst(connection));
        handlers.onStart("rab-modify-request", (connection, flags) -> requestHalfRateForFirst(connection));
    }

    private void requestReleaseOfFirst(int connection) {
        int rab = rabs.first(connection, Flag.ESTABLISHED);
        if (rab != NONE) {
            requestRelease(rab, CauseRadioNetwork.RELEASE_DUE_TO_UTRAN_GENERATED_REASON);
        }
    }
    /** The RAB stays until the core releases it. */
    void requestRelease(int rab, int cause) {
        rabs.raise(rab, Flag.RELEASE_REQUESTED);
        RabReleaseListEncoder list = outbox.begin()
                .rabReleaseRequest()
                .protocolIes()
                .rabReleaseList()
                .count(1);
        Causes.write(list.add().rabReleaseItem().rabId(rabs.id(rab)).cause(), cause);
        outbox.send(rabs.connection(rab));
    }

    private void requestHalfRateForFirst(int connection) {
        int rab = rabs.first(connection, Flag.ESTABLISHED);
        if (rab == NONE) {
            return;
        }
        RabModifyListEncoder items =
                outbox.begin().rabModifyRequest().protocolIes().rabModifyList().count(1);
        RequestedRabParameterValuesEncoder values =
                items.add().rabModifyItem().rabId(rabs.id(rab)).requestedRabParameterValues();
        int directions = rabs.directions(rab);
        if (rabs.hasTrait(rab, RabTraits.REAL_TIME)) {
            RequestedRabParameterGuaranteedBitrateListEncoder list =
                    values.requestedGuaranteedBitrates().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(halfRate(rab, BitRates.GUARANTEED + i));
            }
        } else {
            RequestedRabParameterMaxBitrateListEncoder list =
                    values.requestedMaxBitrates().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(halfRate(rab, BitRates.MAX + i));
            }
        }
        outbox.send(connection);
    }

    private int halfRate(int rab, int index) {
        return Math.min((rabs.rates().get(rab, index) + 1) / 2, Bearer.MAX_BASIC_RATE);
    }
}
