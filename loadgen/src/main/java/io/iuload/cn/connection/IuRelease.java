package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Outbox;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.IuReleaseCompleteIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabDataVolumeReportListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.Template;
import org.jspecify.annotations.Nullable;

/** Iu Release (8.5). It takes precedence: whatever else runs on the connection ends unfinished. */
public final class IuRelease implements CoreProcedure {
    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final Rabs rabs;

    private final Rule dataVolume;
    private final IdSet reported = new IdSet();
    /** The command for the cause that nearly all have. */
    private final Template normalRelease;

    private final Procedure procedure;

    public IuRelease(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Connections connections,
            Rabs rabs) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.rabs = rabs;
        procedure = definitions.procedure("iu-release", ProcedureCode.IU_RELEASE);
        dataVolume = definitions.rule("data-volume-missing", "8.2.2, 8.5.2");
        normalRelease = outbox.template(pdu -> encode(pdu, CauseNas.NORMAL_RELEASE));
    }

    @Override
    public void register(Registry registry) {
        registry.step("iu-release", "domain", this::parse);
        registry.onMessage(MessageType.IU_RELEASE_COMPLETE, this::onComplete);
        procedure.onTimeout(this::onTimeout);
        procedure.onProtocolError(this::onProtocolError);
    }

    /** Without a domain the step releases both. */
    private Step.Action parse(StepReader reader) {
        boolean both = reader.options().find("domain").isEmpty();
        if (both && reader.scope().isOpen(reader.domain().other())) {
            reader.step().in(reader.domain().other());
        }
        reader.sends(procedure, MessageType.IU_RELEASE_COMMAND);
        // The RNC may have had the connection released already, which leaves nothing to do.
        reader.step().needing(Step.Needs.LINK);
        reader.scope().close(reader.domain());
        if (both) {
            reader.scope().close(reader.domain().other());
        }
        int cause = reader.cause("normal-release");
        return (step, ue, connection) -> {
            int other = both ? connections.serving(ue, step.domain().other()) : NONE;
            if (connection != NONE) {
                release(connection, cause, step);
            }
            if (other != NONE) {
                release(other, cause, step);
            }
        };
    }

    /** For a flow that is over, however it went. */
    public void releaseAll(int ue) {

        for (int connection = unreleased(ue); connection != NONE; connection = unreleased(ue)) {
            boolean serving = connections.isServing(connection);
            release(connection, serving ? CauseNas.NORMAL_RELEASE : CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    public boolean hasUnreleased(int ue) {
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
    public void release(int connection, int cause, @Nullable Step step) {
        int target = connections.isServing(connection) ? connections.partner(connection) : NONE;
        transactions.abandonAll(connections.ue(connection), connection);
        connections.retire(connection);
        if (!transactions.hasRoom()) {
            // A silent RNC can fail more flows at once than there is room to release, which is no fault of ours.
            if (!flows.hasFailed(connections.ue(connection))) {
                flows.failForLackOfRoom(connections.ue(connection));
            }
            connections.close(connection);
            return;
        }
        if (cause == CauseNas.NORMAL_RELEASE) {
            outbox.load(normalRelease);
        } else {
            encode(outbox.begin(), cause);
        }
        signalling.await(procedure, step, connection);
        signalling.send(step, connection);
        if (target != NONE) {
            release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    /** Adds the ID of each RAB whose data volume is in the list. */
    public static void collectReportedRabs(RabDataVolumeReportListDecoder list, IdSet ids) {
        while (list.hasNext()) {
            ids.add(list.next().rabDataVolumeReportItem().rabId());
        }
    }

    private static void encode(RanapPduEncoder pdu, int cause) {
        Causes.write(pdu.iuReleaseCommand().protocolIes().cause(), cause);
    }

    private void onComplete(int connection, RanapPduDecoder pdu) {
        int transaction = signalling.answered(procedure, connection);
        if (transaction == NONE) {
            return;
        }
        IuReleaseCompleteIesDecoder ies = pdu.iuReleaseComplete().protocolIes();
        reported.clear();
        if (ies.hasRabDataVolumeReportList()) {
            collectReportedRabs(ies.rabDataVolumeReportList(), reported);
        }
        boolean complete = true;
        for (int rab = rabs.first(connection); rab != NONE; rab = rabs.next(rab)) {
            complete &= !rabs.owesVolume(rab) || reported.contains(rabs.id(rab));
        }
        dataVolume.check(complete);
        transactions.succeed(transaction);
        connections.close(connection);
    }

    private void onTimeout(int transaction) {
        int connection = transactions.context(transaction);
        transactions.timeOut(transaction);
        connections.close(connection);
    }

    private void onProtocolError(int transaction, int cause) {
        int connection = transactions.context(transaction);
        transactions.fail(transaction, cause);
        connections.close(connection);
    }
}
