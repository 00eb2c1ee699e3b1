package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.IdSet;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabModifyItemDecoder;
import io.iuload.ranap.RabModifyListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RequestedRabParameterGuaranteedBitrateListDecoder;
import io.iuload.ranap.RequestedRabParameterMaxBitrateListDecoder;
import io.iuload.ranap.RequestedRabParameterValuesDecoder;

/** RAB Modification Request (8.30). If the profile accepts it, the core modifies the RABs to the rates asked for. */
final class RabModifyRequest extends Procedure {
    private final boolean accepting;
    private final IdSet named = new IdSet();
    private final Rule known;

    RabModifyRequest(CoreNetwork core) {
        super(core, "rab-modify-request", ProcedureCode.RAB_MODIFY_REQUEST);
        accepting = core.reaction(name, "accept", "ignore").equals("accept");
        known = core.rule("request-for-unknown-rab", "8.3.2, 8.30.2");
        core.cues.add(this);
        core.inbox.on(MessageType.RAB_MODIFY_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RabAssignment assignment = core.procedures.rabAssignment;
        RabRequest request = assignment.request.clear();
        named.clear();
        for (RabModifyListDecoder list = pdu.rabModifyRequest().protocolIes().rabModifyList(); list.hasNext(); ) {
            RabModifyItemDecoder item = list.next().rabModifyItem();
            int rab = core.rabs.find(connection, item.rabId());
            known.check(rab != NONE || !core.rabs.isInStep(connection));
            if (rab != NONE && named.add(item.rabId()) && !assignment.items.isPending(connection, item.rabId())) {
                int[] rates = request.configure(item.rabId(), core.rabs.bearerIndex(rab));
                core.rabs.rates.load(rab, rates);
                read(item.requestedRabParameterValues(), rates);
            }
        }
        started(connection);
        if (accepting && connections.isServing(connection)) {
            assignment.start(null, connection, request);
        }
    }

    private static void read(RequestedRabParameterValuesDecoder values, int[] rates) {
        for (int direction = 0; direction < 2; direction++) {
            int max = BitRates.MAX + direction;
            int guaranteed = BitRates.GUARANTEED + direction;
            if (values.hasRequestedMaxBitrates()) {
                RequestedRabParameterMaxBitrateListDecoder list = values.requestedMaxBitrates();
                rates[max] = list.get(Math.min(direction, list.count() - 1));
            }
            if (values.hasRequestedGuaranteedBitrates()) {
                RequestedRabParameterGuaranteedBitrateListDecoder list = values.requestedGuaranteedBitrates();
                rates[guaranteed] = list.get(Math.min(direction, list.count() - 1));
            }
            rates[guaranteed] = Math.min(rates[guaranteed], rates[max]);
        }
    }
}
