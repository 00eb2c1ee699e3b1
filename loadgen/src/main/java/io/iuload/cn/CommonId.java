package io.iuload.cn;

import io.iuload.nas.Imsi;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PermanentNasUeIdEncoder;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;

/** Common ID (8.16). */
final class CommonId extends Procedure {
    private final Template template;
    private final Template.Field imsiField;

    CommonId(CoreNetwork core) {
        super(core, "common-id", ProcedureCode.COMMON_ID);
        RanapPduEncoder pdu = outbox.begin();
        PermanentNasUeIdEncoder identity = pdu.commonId().protocolIes().permanentNasUeId();
        imsiField = pdu.patchNext();
        outbox.imsi(identity, Imsi.pack(0, core.profile.identities().imsiDigits()));
        template = pdu.finishTemplate();
        core.compiler.add(name, "domain", reader -> {
            reader.tells(MessageType.COMMON_ID);
            return this::start;
        });
    }

    private void start(Step step, int ue, int connection) {
        if (core.ues.hasUsualImsi(ue)) {
            outbox.load(template);
            outbox.imsi(imsiField, core.ues.imsi.get(ue));
        } else {
            outbox.imsi(outbox.begin().commonId().protocolIes().permanentNasUeId(), core.ues.imsi.get(ue));
        }
        tell(step, connection);
    }
}
