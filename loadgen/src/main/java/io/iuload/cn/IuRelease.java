package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IuReleaseCompleteIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;
import org.jspecify.annotations.Nullable;

/** Iu Release (8.5). It takes precedence: whatever else runs on the connection ends unfinished. */
final class IuRelease extends Procedure {
    private final Rule dataVolume;
    private final IdSet reported = new IdSet();
    /** The command for the cause that nearly all have. */
    private final Template normalRelease;

    IuRelease(CoreNetwork core) {
        super(core, "iu-release", ProcedureCode.IU_RELEASE);
        dataVolume = core.rule("data-volume-missing", "8.2.2, 8.5.2");
        normalRelease = outbox.template(pdu -> encode(pdu, CauseNas.NORMAL_RELEASE));
        core.compiler.add(name, "domain", this::parse);
        core.inbox.on(MessageType.IU_RELEASE_COMPLETE, this::onComplete);
    }

    /** Without a domain the step releases both. */
    private Step.Action parse(StepReader reader) {
        boolean both = reader.options.find("domain").isEmpty();
        if (both && reader.scope.isOpen(reader.domain().other())) {
            reader.step.domain = reader.domain().other();
        }
        reader.sends(this, MessageType.IU_RELEASE_COMMAND);
        // The RNC may have had the connection released already, which leaves nothing to do.
        reader.step.needs = Step.Needs.LINK;
        reader.scope.close(reader.domain());
        if (both) {
            reader.scope.close(reader.domain().other());
        }
        int cause = reader.cause("normal-release");
        return (step, ue, connection) -> {
            int other = both ? connections.serving(ue, step.domain.other()) : NONE;
            if (connection != NONE) {
                release(connection, cause, step);
            }
            if (other != NONE) {
                release(other, cause, step);
            }
        };
    }

    /** For a flow that is over, however it went. */
    void releaseAll(int ue) {
        for (int row = transactions.find(null, ue, NONE); row != NONE; row = transactions.find(null, ue, NONE)) {
            transactions.abandon(row);
        }
        for (int connection = unreleased(ue); connection != NONE; connection = unreleased(ue)) {
            boolean serving = connections.isServing(connection);
            release(connection, serving ? CauseNas.NORMAL_RELEASE : CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    boolean hasUnreleased(int ue) {
        return unreleased(ue) != NONE;
    }

    private int unreleased(int ue) {
        int connection = connections.first(ue);
        while (connection != NONE && connections.isRetired(connection)) {
            connection = connections.next(connection);
        }
        return connection;
    }

    /** Only the step whose own message this is may be given. */
    void release(int connection, int cause, @Nullable Step step) {
        int target = connections.isServing(connection) ? connections.partner.get(connection) : NONE;
        transactions.abandonAll(connection);
        connections.retire(connection);
        if (!transactions
                .hasRoom()) { // A silent RNC can fail more flows at once than there is room to release, which is no
            // fault of ours.
            if (!core.flows.hasFailed(connections.ue(connection))) {
                core.flows.outOfRoom(connections.ue(connection));
            }
            connections.close(connection);
            return;
        }
        if (cause == CauseNas.NORMAL_RELEASE) {
            outbox.load(normalRelease);
        } else {
            encode(outbox.begin(), cause);
        }
        if (step != null) {
            request(step, connection);
        } else {
            transactions.open(this, connections.ue(connection), connection, null);
            outbox.send(connection);
        }
        if (target != NONE) {
            release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    private static void encode(RanapPduEncoder pdu, int cause) {
        Causes.write(pdu.iuReleaseCommand().protocolIes().cause(), cause);
    }

    private void onComplete(int connection, RanapPduDecoder pdu) {
        int transaction = answered(connection);
        if (transaction == NONE) {
            return;
        }
        IuReleaseCompleteIesDecoder ies = pdu.iuReleaseComplete().protocolIes();
        reported.clear();
        if (ies.hasRabDataVolumeReportList()) {
            DataVolumeReport.collect(ies.rabDataVolumeReportList(), reported);
        }
        boolean complete = true;
        for (int rab = core.rabs.first(connection); rab != NONE; rab = core.rabs.next(rab)) {
            complete &= !core.rabs.owesVolume(rab) || reported.contains(core.rabs.id(rab));
        }
        dataVolume.check(complete);
        transactions.succeed(transaction);
        connections.close(connection);
    }

    @Override
    void onTimeout(int transaction) {
        int connection = transactions.connection(transaction);
        super.onTimeout(transaction);
        connections.close(connection);
    }

    @Override
    void onProtocolError(int transaction, int cause) {
        int connection = transactions.connection(transaction);
        super.onProtocolError(transaction, cause);
        connections.close(connection);
    }
}
