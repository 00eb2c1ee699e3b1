package io.iuload.core;

import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;

/** Common ID (8.16). */
final class CommonId extends Procedure {
    CommonId(Core core) {
        super(core, "common-id", ProcedureCode.COMMON_ID);
        core.compiler.add(name, "domain", reader -> {
            reader.tells(MessageType.COMMON_ID);
            return this::start;
        });
    }

    private void start(Step step, int ue, int connection) {
        outbox.imsi(outbox.begin().commonId().protocolIes().permanentNasUeId(), core.ues.imsi.get(ue));
        tell(step, connection);
    }
}
