package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.connection.UserInactivity;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.profile.Bearer;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.PriorityLevel;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabReleaseItemDecoder;
import io.iuload.ranap.RabReleaseListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.table.Bits;

/** RAB Release Request (8.3). The core releases those RABs, or the whole connection when none would remain. */
public final class RabReleaseRequest implements CoreProcedure {
    private final Signalling signalling;
    private final Flows flows;
    private final Connections connections;
    private final Rabs rabs;
    private final RabItems items;
    private final IuRelease iuRelease;
    private final RabAssignment rabAssignment;
    private final UserInactivity inactivity;

    private final String reaction;
    private final IdSet named = new IdSet();
    /** Of a RAB at a target that the UE has not reached yet: the cause for which it is to go then. */
    private final Bits deferred;

    private final Rule known;
    private final Rule vulnerable;
    private final Procedure procedure;

    public RabReleaseRequest(
            Definitions definitions,
            Signalling signalling,
            Flows flows,
            Connections connections,
            Rabs rabs,
            RabItems items,
            IuRelease iuRelease,
            RabAssignment rabAssignment,
            UserInactivity inactivity) {
        this.signalling = signalling;
        this.flows = flows;
        this.connections = connections;
        this.rabs = rabs;
        this.items = items;
        this.iuRelease = iuRelease;
        this.rabAssignment = rabAssignment;
        this.inactivity = inactivity;
        procedure = definitions
                .procedure("rab-release-request", ProcedureCode.RAB_RELEASE_REQUEST)
                .countedOnly();
        reaction = definitions.reaction("rab-release-request", "release", "iu-release", "ignore");
        deferred = rabs.table().bits(Causes.NOT_GIVEN);
        known = definitions.rule("request-for-unknown-rab", "8.3.2, 8.30.2");
        vulnerable = definitions.rule("pre-empted-against-priority", "8.2.2");
    }

    @Override
    public void register(Registry registry) {
        registry.rncMayStart(procedure).leadingTo(rabAssignment.procedure());
        registry.onMessage(MessageType.RAB_RELEASE_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        RabRequest request = rabAssignment.newRequest();
        named.clear();
        int firstCause = Causes.NONE;
        for (RabReleaseListDecoder list = pdu.rabReleaseRequest().protocolIes().rabReleaseList(); list.hasNext(); ) {
            RabReleaseItemDecoder item = list.next().rabReleaseItem();
            int cause = Causes.read(item.cause());
            firstCause = firstCause == Causes.NONE ? cause : firstCause;
            int rab = rabs.find(connection, item.rabId());
            known.check(rab != NONE || !rabs.isInStep(connection));
            if (rab == NONE || !named.add(item.rabId())) {
                continue;
            }
            boolean changing = items.isPending(connection, item.rabId());
            vulnerable.check(cause != CauseRadioNetwork.RAB_PRE_EMPTED || changing || isPreEmptable(rabs.bearer(rab)));
            if (!connections.isServing(connection)) {
                deferred.set(rab, cause);
            } else if (items.find(connection, item.rabId(), true) == NONE) {
                request.release(item.rabId(), cause);
            }
        }
        react(connection, request, signalling.started(procedure, connection, firstCause));
    }

    /** The relocation to this connection is complete. */
    public void releaseDeferred(int connection) {
        RabRequest request = rabAssignment.newRequest();
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            if (deferred.get(rab) != Causes.NONE) {
                request.release(rabs.id(rab), deferred.get(rab));
            }
        }
        react(connection, request, false);
    }

    private void react(int connection, RabRequest request, boolean foreseen) {
        if (reaction.equals("ignore") || request.releaseCount == 0) {
            return;
        }
        boolean noneRemains =
                request.releaseCount == rabs.countEstablished(connection) && items.first(connection) == NONE;
        boolean idle = !foreseen && inactivity.endsHold(connection, request.releaseCauses[0]);
        if (idle && reaction.equals("iu-release") && noneRemains) {
            inactivity.release(connection, CauseRadioNetwork.NO_REMAINING_RAB);
        } else if (reaction.equals("iu-release") && noneRemains) {
            if (!foreseen) {
                flows.fail(connections.ue(connection), request.releaseCauses[0]);
            }
            iuRelease.release(connection, CauseRadioNetwork.NO_REMAINING_RAB, null);
        } else {
            rabAssignment.start(null, connection, request);
            if (idle) {
                inactivity.releaseAfterRabs(connection);
            }
        }
    }

    /** Nothing outranks the highest level, and "no priority" is never pre-empted. An absent IE counts as the lowest. */
    private static boolean isPreEmptable(Bearer bearer) {
        Bearer.Priority priority = bearer.priority();
        return priority == null
                || (priority.preEmptable()
                        && priority.level() != PriorityLevel.NO_PRIORITY
                        && priority.level() != PriorityLevel.HIGHEST);
    }
}
