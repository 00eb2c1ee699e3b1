package io.iuload.iu;

import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import java.util.EnumMap;
import java.util.Map;
import org.agrona.DirectBuffer;

/**
 * Passes on the connectionless messages that another worker has got, to the few procedures that they concern here too.
 * That worker counts them, judges them and answers them, so one that is faulty is dropped without a word.
 */
public final class OverheardMessages {
    /** It must not answer. */
    public interface Handler {
        void onMessage(int route, RanapPduDecoder pdu);
    }

    private final RanapPduDecoder pdu;
    private final Map<MessageType, Handler> handlers = new EnumMap<>(MessageType.class);

    public OverheardMessages(RanapPduDecoder pdu) {
        this.pdu = pdu;
    }

    public void on(MessageType type, Handler handler) {
        if (handlers.putIfAbsent(type, handler) != null) {
            throw new IllegalStateException(type + " has two handlers");
        }
    }

    public void handle(int route, DirectBuffer buffer, int offset, int length) {
        Handler handler = handlers.get(UnexpectedMessages.typeOf(buffer, offset, length));
        if (handler != null) {
            try {
                pdu.wrap(buffer, offset, length);
                if (!ProtocolErrors.mustBeRejected(pdu.ieErrors())) {
                    handler.onMessage(route, pdu);
                }
            } catch (CodecException reportedByItsOwner) {
                return;
            }
        }
    }
}
