package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Procedure;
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
public final class RabModifyRequest implements CoreProcedure {
    private final Signalling signalling;
    private final Connections connections;
    private final Rabs rabs;
    private final RabItems items;
    private final RabAssignment rabAssignment;

    private final boolean accepting;
    private final IdSet named = new IdSet();
    private final Rule known;
    private final Procedure procedure;

    public RabModifyRequest(
            Definitions definitions,
            Signalling signalling,
            Connections connections,
            Rabs rabs,
            RabItems items,
            RabAssignment rabAssignment) {
        this.signalling = signalling;
        this.connections = connections;
        this.rabs = rabs;
        this.items = items;
        this.rabAssignment = rabAssignment;
        procedure = definitions
                .procedure("rab-modify-request", ProcedureCode.RAB_MODIFY_REQUEST)
                .countedOnly();
        accepting =
                definitions.reaction("rab-modify-request", "accept", "ignore").equals("accept");
        known = definitions.rule("request-for-unknown-rab", "8.3.2, 8.30.2");
    }

    @Override
    public void register(Registry registry) {
        registry.rncMayStart(procedure).leadingTo(rabAssignment.procedure());
        registry.onMessage(MessageType.RAB_MODIFY_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {

        RabRequest request = rabAssignment.newRequest();
        named.clear();
        for (RabModifyListDecoder list = pdu.rabModifyRequest().protocolIes().rabModifyList(); list.hasNext(); ) {
            RabModifyItemDecoder item = list.next().rabModifyItem();
            int rab = rabs.find(connection, item.rabId());
            known.check(rab != NONE || !rabs.isInStep(connection));
            if (rab != NONE && named.add(item.rabId()) && !items.isPending(connection, item.rabId())) {
                int[] rates = request.configure(item.rabId(), rabs.bearerIndex(rab));
                rabs.loadRates(rab, rates);
                read(item.requestedRabParameterValues(), rates);
            }
        }
        signalling.started(procedure, connection);
        if (accepting && connections.isServing(connection)) {
            rabAssignment.start(null, connection, request);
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
