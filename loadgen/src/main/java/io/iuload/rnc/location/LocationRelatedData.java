package io.iuload.rnc.location;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.LocationRelatedDataResponseEncoder;
import io.iuload.ranap.LocationRelatedDataResponseIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RequestedLocationRelatedDataType;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncSettings;
import java.util.function.BooleanSupplier;

/** Location Related Data (8.31). */
public final class LocationRelatedData implements RncProcedure {
    private static final long CURRENT_KEY = 0x01020304050607L;
    private static final long NEXT_KEY = 0x11121314151617L;

    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final BooleanSupplier fails;

    public LocationRelatedData(RncSettings settings, Outbox outbox, ProtocolErrors errors) {
        this.outbox = outbox;
        this.errors = errors;
        fails = settings.chance("location-failures");
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.LOCATION_RELATED_DATA_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RequestedLocationRelatedDataType type = pdu.locationRelatedDataRequest()
                .protocolIes()
                .locationRelatedDataRequestType()
                .requestedLocationRelatedDataType();
        boolean wantsKeys = type == RequestedLocationRelatedDataType.DECIPHERING_KEYS_UE_BASED_OTDOA
                || type == RequestedLocationRelatedDataType.DECIPHERING_KEYS_ASSISTED_GPS;
        if (fails.getAsBoolean()) {
            int cause = wantsKeys
                    ? CauseRadioNetwork.DECIPHERING_KEYS_NOT_AVAILABLE
                    : CauseRadioNetwork.DEDICATED_ASSISTANCE_DATA_NOT_AVAILABLE;
            Causes.write(
                    outbox.begin().locationRelatedDataFailure().protocolIes().cause(), cause);
        } else {
            LocationRelatedDataResponseEncoder response = outbox.begin().locationRelatedDataResponse();
            LocationRelatedDataResponseIesEncoder ies = response.protocolIes();
            if (wantsKeys) {
                writeKeys(ies);
            }
            if (errors.isNotifying()) {
                errors.notify(response.protocolExtensions().criticalityDiagnostics());
            }
        }
        outbox.send(connection);
    }

    public static void writeKeys(LocationRelatedDataResponseIesEncoder ies) {
        ies.broadcastAssistanceDataDecipheringKeys()
                .cipheringKeyFlag(0)
                .currentDecipheringKey(CURRENT_KEY)
                .nextDecipheringKey(NEXT_KEY);
    }
}
