package io.iuload.cn;

import static io.iuload.table.Table.NONE;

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
final class RabReleaseRequest extends Procedure {
    private final String reaction;
    private final IdSet named = new IdSet();
    /** Of a RAB at a target that the UE has not reached yet: the cause for which it is to go then. */
    private final Bits deferred;

    private final Rule known;
    private final Rule vulnerable;

    RabReleaseRequest(CoreNetwork core) {
        super(core, "rab-release-request", ProcedureCode.RAB_RELEASE_REQUEST);
        reaction = core.reaction(name, "release", "iu-release", "ignore");
        deferred = core.rabs.table.bits(Causes.NOT_GIVEN);
        known = core.rule("request-for-unknown-rab", "8.3.2, 8.30.2");
        vulnerable = core.rule("pre-empted-against-priority", "8.2.2");
        core.cues.add(this);
        core.inbox.on(MessageType.RAB_RELEASE_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        Rabs rabs = core.rabs;
        RabAssignment assignment = core.procedures.rabAssignment;
        RabRequest request = assignment.request.clear();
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
            boolean changing = assignment.items.isPending(connection, item.rabId());
            vulnerable.check(cause != CauseRadioNetwork.RAB_PRE_EMPTED || changing || isPreEmptable(rabs.bearer(rab)));
            if (!connections.isServing(connection)) {
                deferred.set(rab, cause);
            } else if (assignment.items.find(connection, item.rabId(), true) == NONE) {
                request.release(item.rabId(), cause);
            }
        }
        react(connection, request, started(connection, firstCause));
    }

    /** The relocation to this connection is complete. */
    void catchUp(int connection) {
        RabRequest request = core.procedures.rabAssignment.request.clear();
        for (int rab = core.rabs.first(connection); rab != NONE; rab = core.rabs.next(rab)) {
            if (deferred.get(rab) != Causes.NONE) {
                request.release(core.rabs.id(rab), deferred.get(rab));
            }
        }
        react(connection, request, false);
    }

    private void react(int connection, RabRequest request, boolean foreseen) {
        if (reaction.equals("ignore") || request.releaseCount == 0) {
            return;
        }
        Rabs rabs = core.rabs;
        RabAssignment assignment = core.procedures.rabAssignment;
        boolean noneRemains =
                request.releaseCount == rabs.countEstablished(connection) && assignment.items.first(connection) == NONE;
        boolean idle = !foreseen && core.procedures.inactivity.endsHold(connection, request.releaseCauses[0]);
        if (idle && reaction.equals("iu-release") && noneRemains) {
            core.procedures.inactivity.release(connection, CauseRadioNetwork.NO_REMAINING_RAB);
        } else if (reaction.equals("iu-release") && noneRemains) {
            if (!foreseen) {
                core.flows.fail(connections.ue(connection), request.releaseCauses[0]);
            }
            core.procedures.iuRelease.release(connection, CauseRadioNetwork.NO_REMAINING_RAB, null);
        } else {
            assignment.start(null, connection, request);
            if (idle) {
                core.procedures.inactivity.releaseAfterRabs(connection);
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
