package io.iuload.cn.connection;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PermanentNasUeIdEncoder;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;

/** Common ID (8.16). */
public final class CommonId implements CoreProcedure {
    private final Signalling signalling;
    private final Outbox outbox;
    private final Ues ues;

    private final Template template;
    private final Template.Field imsiField;
    private final Procedure procedure;

    public CommonId(Profile profile, Definitions definitions, Signalling signalling, Outbox outbox, Ues ues) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.ues = ues;
        procedure = definitions
                .procedure("common-id", ProcedureCode.COMMON_ID)
                .onlyBySteps()
                .countedOnly();
        RanapPduEncoder pdu = outbox.begin();
        PermanentNasUeIdEncoder identity = pdu.commonId().protocolIes().permanentNasUeId();
        imsiField = pdu.patchNext();
        outbox.imsi(identity, Imsi.pack(0, profile.identities().imsiDigits()));
        template = pdu.finishTemplate();
    }

    @Override
    public void register(Registry registry) {
        registry.step("common-id", "domain", reader -> {
            reader.tells(procedure, MessageType.COMMON_ID);
            return this::start;
        });
    }

    private void start(Step step, int ue, int connection) {
        if (ues.hasImsiOfUsualLength(ue)) {
            outbox.load(template);
            outbox.imsi(imsiField, ues.imsi(ue));
        } else {
            outbox.imsi(outbox.begin().commonId().protocolIes().permanentNasUeId(), ues.imsi(ue));
        }
        signalling.tell(procedure, step, connection);
    }
}
