package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.nas.Imsi;
import io.iuload.nas.InitialNasRequest;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.ranap.InitialUeMessageIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;

/** Initial UE Message (8.22): a connection from the RNC, for a UE that was paged or that calls by itself. */
final class InitialUeMessage extends Procedure {
    private static final int ALLOCATED_BY_CORE = 1 << 23;

    private final NasReader first = new NasReader();
    private final Rule wrongDomain;
    private final Rule routingArea;
    private final Rule connectionId;

    InitialUeMessage(CoreNetwork core) {
        super(core, "initial-ue-message", ProcedureCode.INITIAL_UE_MESSAGE);
        wrongDomain = core.rule("wrong-domain", "9.2.1.5");
        routingArea = core.rule("routing-area-code-mismatch", "8.22.2");
        connectionId = core.rule("connection-id-not-the-rncs", "9.2.1.38");
        core.compiler.add(Profile.Flow.ANSWER, "nas", reader -> {
            if (!core.compiler.isAtFirstStep() || !core.compiler.isAnswering()) {
                throw reader.error("\"" + Profile.Flow.ANSWER + "\" can only be the first step");
            }
            core.answers.add(reader, core.compiler.flow());
            reader.scope.open(reader.step.domain);
            return (step, ue, connection) -> {};
        });
        core.inbox.on(MessageType.INITIAL_UE_MESSAGE, this::onMessage);
    }

    private void onMessage(int connection, RanapPduDecoder pdu) {
        InitialUeMessageIesDecoder ies = pdu.initialUeMessage().protocolIes();
        Domain domain = connections.domain(connection);
        first.wrap(ies.nasPdu());
        int id = ies.iuSigConId();
        wrongDomain.check(ies.cnDomainIndicator() == domain.indicator());
        routingArea.check(ies.hasRac() == (domain == Domain.PS));
        connectionId.check((id & ALLOCATED_BY_CORE) == 0);

        NasLayer nas = core.nas;
        int ue = nas == null ? core.ues.find(first) : nas.findPaged(first, domain);
        int paging = core.procedures.paging.find(ue, domain);
        if (paging != NONE) {
            transactions.succeed(paging);
        } else {
            ue = first.answersPaging() ? NONE : core.flows.answer(domain, InitialNasRequest.of(first, domain));
            if (ue == NONE) {
                core.inbox.unexpected(Reason.NO_FLOW_FOR_UE);
                return;
            }
            if (first.imsi() != Imsi.NONE) {
                core.ues.imsi.set(ue, first.imsi());
            }
        }
        count();
        connections.attach(connection, ue, id);
        connections.serve(connection);
        if (nas != null) {
            nas.onOpened(connection, first);
        }
    }
}
