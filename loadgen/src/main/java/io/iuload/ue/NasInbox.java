package io.iuload.ue;

import io.iuload.nas.Contexts;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.ranap.StringView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands each NAS message that reaches a UE to the one handler of its type. */
final class NasInbox {
    /** The reader is valid only during the call. */
    interface Handler {
        void onMessage(int context, NasReader message);
    }

    /** A part of NAS that takes messages from the network. */
    interface Receiver {
        void registerWith(NasInbox inbox);
    }

    private final NasReader reader = new NasReader();
    private final @Nullable Handler[] handlers = new Handler[NasType.COUNT];
    private final Requests requests;
    private final RuleBreaches breaches;

    NasInbox(List<Receiver> receivers, Requests requests, RuleBreaches breaches) {
        this.requests = requests;
        this.breaches = breaches;
        on((context, message) -> {}, NasType.MM_INFORMATION, NasType.GMM_INFORMATION);
        on(this::onStatus, NasType.MM_STATUS, NasType.GMM_STATUS, NasType.SM_STATUS);
        receivers.forEach(receiver -> receiver.registerWith(this));
    }

    /** Throws {@link IllegalStateException} if one of the types has a handler already. */
    void on(Handler handler, NasType... types) {
        for (NasType type : types) {
            if (handlers[type.ordinal()] != null) {
                throw new IllegalStateException(type + " has two handlers");
            }
            handlers[type.ordinal()] = handler;
        }
    }

    void onNas(int context, StringView nas) {
        NasType type = reader.wrap(nas);
        Handler handler = handlers[type.ordinal()];
        if (type == NasType.MALFORMED) {
            breaches.count(context, breaches.malformedNas);
        } else if (handler == null || type.domain() != Contexts.domain(context)) {
            requests.countUnexpectedNas();
        } else {
            handler.onMessage(context, reader);
        }
    }

    /** The network could not use a message, so no answer to it will come. */
    private void onStatus(int context, NasReader status) {
        if (requests.isAnyPending(context)) {
            requests.fail(context, status.cause());
        } else {
            requests.countUnexpectedNas();
        }
    }
}
