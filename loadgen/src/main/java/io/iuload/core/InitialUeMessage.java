package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Imsi;
import io.iuload.nas.Nas;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.InitialUeMessageIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.StringView;

/** Initial UE Message (8.22): a connection from the RNC, for a UE that was paged or that calls by itself. */
final class InitialUeMessage extends Procedure {
    private static final int ALLOCATED_BY_CORE = 1 << 23;

    private final Rule wrongDomain;
    private final Rule routingArea;
    private final Rule connectionId;

    InitialUeMessage(Core core) {
        super(core, "initial-ue-message", ProcedureCode.INITIAL_UE_MESSAGE);
        wrongDomain = core.rule("wrong-domain", "9.2.1.5");
        routingArea = core.rule("routing-area-code-mismatch", "8.22.2");
        connectionId = core.rule("connection-id-not-the-rncs", "9.2.1.38");
        core.compiler.add(Profile.Flow.ANSWER, "", reader -> {
            reader.scope.open(reader.step.domain);
            return (step, ue, connection) -> {};
        });
        core.inbox.on(MessageType.INITIAL_UE_MESSAGE, this::onMessage);
    }

    private void onMessage(int connection, RanapPduDecoder pdu) {
        InitialUeMessageIesDecoder ies = pdu.initialUeMessage().protocolIes();
        Domain domain = connections.domain(connection);
        StringView nas = ies.nasPdu();
        int id = ies.iuSigConId();
        wrongDomain.check(ies.cnDomainIndicator() == domain.indicator());
        routingArea.check(ies.hasRac() == (domain == Domain.PS));
        connectionId.check((id & ALLOCATED_BY_CORE) == 0);

        int ue = core.ues.find(nas);
        int paging = core.procedures.paging.find(ue, domain);
        if (paging != NONE) {
            transactions.succeed(paging);
        } else {
            ue = Nas.answersPaging(nas) ? NONE : core.flows.answer(domain);
            if (ue == NONE) {
                core.inbox.unexpected();
                return;
            }
            if (Nas.imsi(nas) != Imsi.NONE) {
                core.ues.imsi.set(ue, Nas.imsi(nas));
            }
        }
        count();
        connections.attach(connection, ue, id);
        connections.serve(connection);
    }
}
