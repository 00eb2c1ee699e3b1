package io.iuload.cn;

import io.iuload.iu.Causes;
import io.iuload.ranap.LocationRelatedDataFailureIesDecoder;
import io.iuload.ranap.LocationRelatedDataRequestTypeEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RequestedLocationRelatedDataType;
import io.iuload.table.Table;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Location Related Data (8.31): deciphering keys for broadcast assistance data, or dedicated assistance for the UE. */
final class LocationRelatedData extends Procedure {
    /** In the order of Requested Location Related Data Type. */
    private static final List<String> TYPES = List.of("keys-otdoa", "keys-gps", "assistance-otdoa", "assistance-gps");

    private static final int FIRST_ASSISTANCE = 2;

    /** TS 25.331's request for additional GPS assistance data, asking for the almanac. */
    private static final DirectBuffer GPS_REQUEST = new UnsafeBuffer(new byte[] {0x20, 0x00});

    private final Rule keysIfAsked;

    LocationRelatedData(CoreNetwork core) {
        super(core, "location-related-data", ProcedureCode.LOCATION_RELATED_DATA);
        keysIfAsked = core.rule("deciphering-keys-mismatch", "8.31.2");
        core.compiler.add(name, "type", this::parse);
        core.inbox.on(MessageType.LOCATION_RELATED_DATA_RESPONSE, this::onResponse);
        core.inbox.on(MessageType.LOCATION_RELATED_DATA_FAILURE, (connection, pdu) -> {
            LocationRelatedDataFailureIesDecoder ies =
                    pdu.locationRelatedDataFailure().protocolIes();
            answer(connection, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN);
        });
    }

    private Step.Action parse(StepReader reader) {
        reader.sends(this, MessageType.LOCATION_RELATED_DATA_REQUEST);
        int type = TYPES.indexOf(reader.options.get("type", "keys-gps").word("type", TYPES));
        return (step, ue, connection) -> {
            LocationRelatedDataRequestTypeEncoder request = outbox.begin()
                    .locationRelatedDataRequest()
                    .protocolIes()
                    .locationRelatedDataRequestType()
                    .requestedLocationRelatedDataTypeIndex(type);
            if (type == RequestedLocationRelatedDataType.DEDICATED_ASSISTANCE_DATA_ASSISTED_GPS.ordinal()) {
                request.requestedGpsAssistanceData(GPS_REQUEST, 0, GPS_REQUEST.capacity());
            }
            transactions.detail.set(request(step, connection), type);
        };
    }

    private void onResponse(int connection, RanapPduDecoder pdu) {
        int transaction = answered(connection);
        if (transaction != Table.NONE) {
            boolean hasKeys =
                    pdu.locationRelatedDataResponse().protocolIes().hasBroadcastAssistanceDataDecipheringKeys();
            keysIfAsked.check(hasKeys == transactions.detail.get(transaction) < FIRST_ASSISTANCE);
            transactions.succeed(transaction);
        }
    }
}
