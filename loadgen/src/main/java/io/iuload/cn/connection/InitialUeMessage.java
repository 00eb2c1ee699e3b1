package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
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
import org.jspecify.annotations.Nullable;

/** Initial UE Message (8.22): a connection from the RNC, for a UE that was paged or that calls by itself. */
public final class InitialUeMessage implements CoreProcedure {
    private static final int ALLOCATED_BY_CORE = 1 << 23;

    private final ReceivedMessage received;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;
    private final @Nullable SubscriberRegister subscribers;

    private final InitialUeRouter router;
    private final Paging paging;
    private final NasUser nasUser;

    private final NasReader first = new NasReader();
    private final Rule wrongDomain;
    private final Rule routingArea;
    private final Rule connectionId;
    private final Procedure procedure;

    public InitialUeMessage(
            Definitions definitions,
            ReceivedMessage received,
            Transactions transactions,
            Ues ues,
            Connections connections,
            @Nullable SubscriberRegister subscribers,
            InitialUeRouter router,
            Paging paging,
            NasUser nasUser) {
        this.received = received;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        this.subscribers = subscribers;

        this.router = router;
        this.paging = paging;
        this.nasUser = nasUser;
        procedure = definitions
                .procedure("initial-ue-message", ProcedureCode.INITIAL_UE_MESSAGE)
                .countedOnly();
        wrongDomain = definitions.rule("wrong-domain", "9.2.1.5");
        routingArea = definitions.rule("routing-area-code-mismatch", "8.22.2");
        connectionId = definitions.rule("connection-id-not-the-rncs", "9.2.1.38");
    }

    @Override
    public void register(Registry registry) {
        registry.step(Profile.Flow.ANSWER, "nas", reader -> {
            if (!reader.isAtFirstStep() || !reader.isAnswering()) {
                throw reader.error("\"" + Profile.Flow.ANSWER + "\" can only be the first step");
            }
            router.add(reader, reader.flow());
            reader.scope().open(reader.step().domain());
            return (step, ue, connection) -> {};
        });
        registry.onMessage(MessageType.INITIAL_UE_MESSAGE, this::onMessage);
    }

    private void onMessage(int connection, RanapPduDecoder pdu) {
        InitialUeMessageIesDecoder ies = pdu.initialUeMessage().protocolIes();
        Domain domain = connections.domain(connection);
        first.wrap(ies.nasPdu());
        int id = ies.iuSigConId();
        wrongDomain.check(ies.cnDomainIndicator() == domain.indicator());
        routingArea.check(ies.hasRac() == (domain == Domain.PS));
        connectionId.check((id & ALLOCATED_BY_CORE) == 0);

        int ue = subscribers == null ? ues.find(first) : findPaged(subscribers, domain);
        int page = paging.find(ue, domain);
        if (page != NONE) {
            transactions.succeed(page);
        } else {
            ue = first.answersPaging() ? NONE : router.start(domain, InitialNasRequest.of(first, domain));
            if (ue == NONE) {
                received.countUnexpected(Reason.NO_FLOW_FOR_UE);
                return;
            }
            if (first.imsi() != Imsi.NONE) {
                ues.setImsi(ue, first.imsi());
            }
        }
        procedure.count();
        connections.attach(connection, ue, id);
        connections.serve(connection);
        nasUser.onOpened(connection, first);
    }

    /** Returns the UE that the first message may be an answer from, or none. */
    private int findPaged(SubscriberRegister register, Domain domain) {
        if (!first.answersPaging()) {
            return NONE;
        }
        int entry = register.find(first, domain);
        if (entry != NONE && paging.find(register.user(entry), domain) != NONE) {
            return register.user(entry);
        }
        int ue = ues.find(first);
        return register.entry(ue, domain) == NONE ? ue : NONE;
    }
}
