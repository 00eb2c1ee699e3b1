package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.ErrorIndicationIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.table.Table;

/** Error Indication (8.27). One from the core is never answered. */
final class ErrorIndication {
    ErrorIndication(Rnc rnc) {
        Inbox.Handler counter = (place, pdu) -> {
            ErrorIndicationIesDecoder ies = pdu.errorIndication().protocolIes();
            rnc.observer.onServed(
                    MessageType.ERROR_INDICATION,
                    Table.NONE,
                    ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN);
        };
        rnc.inbox.on(MessageType.ERROR_INDICATION, counter);
        rnc.inbox.onUnitData(MessageType.ERROR_INDICATION, counter);
        rnc.initiatives.add("error-indication", (connection, flags) -> {
            rnc.outbox.begin().errorIndication().protocolIes().cause().misc(CauseMisc.UNSPECIFIED_FAILURE);
            rnc.outbox.send(connection);
        });
    }
}
