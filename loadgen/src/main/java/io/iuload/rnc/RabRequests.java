package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.profile.Bearer;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.RabReleaseListEncoder;
import io.iuload.ranap.RequestedRabParameterGuaranteedBitrateListEncoder;
import io.iuload.ranap.RequestedRabParameterMaxBitrateListEncoder;
import io.iuload.ranap.RequestedRabParameterValuesEncoder;

/** RAB Release Request (8.3) and RAB Modification Request (8.30). */
final class RabRequests {
    private final Rnc rnc;
    private final Rabs rabs;
    private final int idError;
    private final boolean preEmptsAnyone;

    RabRequests(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        idError = rnc.settings.breaks("request-for-unknown-rab") ? 0x80 : 0;
        preEmptsAnyone = rnc.settings.breaks("pre-empted-against-priority");
        rnc.initiatives.add("rab-release-request", this::releaseFirst);
        rnc.initiatives.add("rab-modify-request", this::halveFirst);
    }

    private void releaseFirst(int connection, int flags) {
        int rab = rabs.with(Rabs.ESTABLISHED, rabs.first(connection));
        if (rab != NONE) {
            requestRelease(
                    rab,
                    preEmptsAnyone
                            ? CauseRadioNetwork.RAB_PRE_EMPTED
                            : CauseRadioNetwork.RELEASE_DUE_TO_UTRAN_GENERATED_REASON);
        }
    }

    /** The RAB stays until the core releases it. */
    void requestRelease(int rab, int cause) {
        rabs.flags.raise(rab, Rabs.RELEASE_REQUESTED);
        RabReleaseListEncoder list = rnc.outbox
                .begin()
                .rabReleaseRequest()
                .protocolIes()
                .rabReleaseList()
                .count(1);
        Causes.write(list.add().rabReleaseItem().rabId(rabs.id(rab) ^ idError).cause(), cause);
        rnc.outbox.send(rabs.connection(rab));
    }

    private void halveFirst(int connection, int flags) {
        int rab = rabs.with(Rabs.ESTABLISHED, rabs.first(connection));
        if (rab == NONE) {
            return;
        }
        RequestedRabParameterValuesEncoder values = rnc.outbox
                .begin()
                .rabModifyRequest()
                .protocolIes()
                .rabModifyList()
                .count(1)
                .add()
                .rabModifyItem()
                .rabId(rabs.id(rab) ^ idError)
                .requestedRabParameterValues();
        int directions = rabs.traits.has(rab, RabSpec.ASYMMETRIC) ? 2 : 1;
        if (rabs.traits.has(rab, RabSpec.REAL_TIME)) {
            RequestedRabParameterGuaranteedBitrateListEncoder list =
                    values.requestedGuaranteedBitrates().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(half(rab, BitRates.GUARANTEED + i));
            }
        } else {
            RequestedRabParameterMaxBitrateListEncoder list =
                    values.requestedMaxBitrates().count(directions);
            for (int i = 0; i < directions; i++) {
                list.add(half(rab, BitRates.MAX + i));
            }
        }
        rnc.outbox.send(connection);
    }

    private int half(int rab, int index) {
        return Math.min((rabs.rates.get(rab, index) + 1) / 2, Bearer.MAX_BASIC_RATE);
    }
}
