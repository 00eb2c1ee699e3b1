package io.iuload.cn.location;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.LocationRelatedDataFailureIesDecoder;
import io.iuload.ranap.LocationRelatedDataRequestTypeEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RequestedLocationRelatedDataType;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Location Related Data (8.31): deciphering keys for broadcast assistance data, or dedicated assistance for the UE. */
public final class LocationRelatedData implements CoreProcedure {
    /** In the order of Requested Location Related Data Type. */
    private static final List<String> TYPES = List.of("keys-otdoa", "keys-gps", "assistance-otdoa", "assistance-gps");

    private static final int FIRST_ASSISTANCE = 2;

    /** TS 25.331's request for additional GPS assistance data, asking for the almanac. */
    private static final DirectBuffer GPS_REQUEST = new UnsafeBuffer(new byte[] {0x20, 0x00});

    private final Signalling signalling;
    private final Outbox outbox;
    private final Transactions transactions;

    /** Of a transaction: whether it asks for keys, and not for assistance. */
    private final Bits asksForKeys;

    private final Rule keysIfAsked;
    private final Procedure procedure;

    public LocationRelatedData(
            Definitions definitions, Signalling signalling, Outbox outbox, Transactions transactions) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.transactions = transactions;
        procedure = definitions
                .procedure("location-related-data", ProcedureCode.LOCATION_RELATED_DATA)
                .onlyBySteps();
        asksForKeys = transactions.table().bits(1);
        keysIfAsked = definitions.rule("deciphering-keys-mismatch", "8.31.2");
    }

    @Override
    public void register(Registry registry) {
        registry.step("location-related-data", "type", this::parse);
        registry.onMessage(MessageType.LOCATION_RELATED_DATA_RESPONSE, this::onResponse);
        registry.onMessage(MessageType.LOCATION_RELATED_DATA_FAILURE, (connection, pdu) -> {
            LocationRelatedDataFailureIesDecoder ies =
                    pdu.locationRelatedDataFailure().protocolIes();
            signalling.answer(procedure, connection, ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN);
        });
    }

    private Step.Action parse(StepReader reader) {
        reader.sends(procedure, MessageType.LOCATION_RELATED_DATA_REQUEST);
        int type = TYPES.indexOf(reader.options().get("type", "keys-gps").word("type", TYPES));
        return (step, ue, connection) -> {
            LocationRelatedDataRequestTypeEncoder request = outbox.begin()
                    .locationRelatedDataRequest()
                    .protocolIes()
                    .locationRelatedDataRequestType()
                    .requestedLocationRelatedDataTypeIndex(type);
            if (type == RequestedLocationRelatedDataType.DEDICATED_ASSISTANCE_DATA_ASSISTED_GPS.ordinal()) {
                request.requestedGpsAssistanceData(GPS_REQUEST, 0, GPS_REQUEST.capacity());
            }
            int transaction = signalling.request(procedure, step, connection);
            asksForKeys.set(transaction, type < FIRST_ASSISTANCE ? 1 : 0);
        };
    }

    private void onResponse(int connection, RanapPduDecoder pdu) {
        int transaction = signalling.answered(procedure, connection);
        if (transaction != Table.NONE) {
            boolean hasKeys =
                    pdu.locationRelatedDataResponse().protocolIes().hasBroadcastAssistanceDataDecipheringKeys();
            keysIfAsked.check(hasKeys == (asksForKeys.get(transaction) != 0));
            transactions.succeed(transaction);
        }
    }
}
