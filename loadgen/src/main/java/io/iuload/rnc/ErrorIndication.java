package io.iuload.rnc;

import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;

/** Error Indication (8.27). One from the core is never answered. */
final class ErrorIndication {
    ErrorIndication(Rnc rnc) {
        rnc.inbox.on(MessageType.ERROR_INDICATION, (connection, pdu) -> {});
        rnc.inbox.onUnitData(MessageType.ERROR_INDICATION, (route, pdu) -> {});
        rnc.initiatives.add("error-indication", (connection, flags) -> {
            rnc.outbox.begin().errorIndication().protocolIes().cause().misc(CauseMisc.UNSPECIFIED_FAILURE);
            rnc.outbox.send(connection);
        });
    }
}
