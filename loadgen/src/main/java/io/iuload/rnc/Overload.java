package io.iuload.rnc;

import io.iuload.ranap.MessageType;
import io.iuload.ranap.OverloadIesEncoder;

/** Overload Control (8.25). Told that the core is overloaded, the RNC starts nothing of its own for TinTR. */
final class Overload {
    Overload(Rnc rnc) {
        long quietNanos = rnc.settings.timer("tintr", "1s");
        rnc.inbox.onUnitData(MessageType.OVERLOAD, (route, pdu) -> rnc.initiatives.keepQuiet(quietNanos));
        rnc.initiatives.add("overload", (connection, flags) -> {
            OverloadIesEncoder ies = rnc.outbox.begin().overload().protocolIes();
            ies.numberOfSteps(1).globalRncId().plmnIdentity(rnc.plmn).rncId(rnc.identity.id());
            rnc.outbox.sendUnitData(rnc.transport.route(connection));
        });
    }
}
