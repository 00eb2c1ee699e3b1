package io.iuload.rnc;

import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.LocationRelatedDataResponseEncoder;
import io.iuload.ranap.LocationRelatedDataResponseIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RequestedLocationRelatedDataType;
import java.util.function.BooleanSupplier;

/** Location Related Data (8.31). */
final class LocationRelatedData {
    private static final long CURRENT_KEY = 0x01020304050607L;
    private static final long NEXT_KEY = 0x11121314151617L;

    private final Rnc rnc;
    private final BooleanSupplier fails;
    private final boolean invertsKeys;

    LocationRelatedData(Rnc rnc) {
        this.rnc = rnc;
        fails = rnc.settings.chance("location-failures");
        invertsKeys = rnc.settings.breaks("deciphering-keys-mismatch");
        rnc.inbox.on(MessageType.LOCATION_RELATED_DATA_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RequestedLocationRelatedDataType type = pdu.locationRelatedDataRequest()
                .protocolIes()
                .locationRelatedDataRequestType()
                .requestedLocationRelatedDataType();
        boolean keys = type == RequestedLocationRelatedDataType.DECIPHERING_KEYS_UE_BASED_OTDOA
                || type == RequestedLocationRelatedDataType.DECIPHERING_KEYS_ASSISTED_GPS;
        if (fails.getAsBoolean()) {
            int cause = keys
                    ? CauseRadioNetwork.DECIPHERING_KEYS_NOT_AVAILABLE
                    : CauseRadioNetwork.DEDICATED_ASSISTANCE_DATA_NOT_AVAILABLE;
            rnc.outbox
                    .begin()
                    .locationRelatedDataFailure()
                    .protocolIes()
                    .cause()
                    .radioNetwork(cause);
        } else {
            LocationRelatedDataResponseEncoder response = rnc.outbox.begin().locationRelatedDataResponse();
            LocationRelatedDataResponseIesEncoder ies = response.protocolIes();
            if (keys != invertsKeys) {
                ies.broadcastAssistanceDataDecipheringKeys()
                        .cipheringKeyFlag(0)
                        .currentDecipheringKey(CURRENT_KEY)
                        .nextDecipheringKey(NEXT_KEY);
            }
            if (rnc.inbox.errors.isNotifying()) {
                rnc.inbox.errors.notify(response.protocolExtensions().criticalityDiagnostics());
            }
        }
        rnc.outbox.send(connection);
    }
}
