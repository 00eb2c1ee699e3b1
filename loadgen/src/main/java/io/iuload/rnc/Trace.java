package io.iuload.rnc;

import io.iuload.ranap.MessageType;

/** CN Invoke Trace (8.17) and CN Deactivate Trace (8.28). A trace shows nothing on Iu, so they are only taken in. */
final class Trace {
    Trace(Rnc rnc) {
        rnc.inbox.on(MessageType.CN_INVOKE_TRACE, (connection, pdu) -> {});
        rnc.inbox.on(MessageType.CN_DEACTIVATE_TRACE, (connection, pdu) -> {});
    }
}
