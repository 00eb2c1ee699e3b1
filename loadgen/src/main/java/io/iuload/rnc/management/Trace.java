package io.iuload.rnc.management;

import io.iuload.ranap.MessageType;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;

/** CN Invoke Trace (8.17) and CN Deactivate Trace (8.28). A trace shows nothing on Iu, so they are only accepted. */
public final class Trace implements RncProcedure {
    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.CN_INVOKE_TRACE, Handlers.IGNORE);
        handlers.on(MessageType.CN_DEACTIVATE_TRACE, Handlers.IGNORE);
    }
}
