package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.UserInactivity;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentResponseIesDecoder;
import io.iuload.ranap.RabFailedItemDecoder;
import io.iuload.ranap.RabFailedListDecoder;
import io.iuload.ranap.RabQueuedListDecoder;
import io.iuload.ranap.RabReleasedItemDecoder;
import io.iuload.ranap.RabReleasedListDecoder;
import io.iuload.ranap.RabSetupOrModifiedItemDecoder;
import io.iuload.ranap.RabSetupOrModifiedListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.table.Bits;

/** Settles requests RAB by RAB from RAB Assignment Responses, and checks each against what was asked (8.2.2). */
public final class RabResponses implements CoreProcedure {

    private final ReceivedMessage received;
    private final Transactions transactions;
    private final Connections connections;
    private final Rabs rabs;
    private final RabItems items;
    private final UserInactivity inactivity;
    private final boolean release4;

    private final Procedure procedure;
    private final RateNegotiation negotiation;
    private final IdSet seen = new IdSet();
    private final int[] rates = new int[BitRates.COUNT];

    /** Of a transaction: the cause of its first RAB that failed. */
    private final Bits firstCause;

    /** Of a transaction, while a response is being read: that has named one of its RABs, or the end of its time in the queue. */
    private final Bits reported;

    private final Bits queueExpired;
    private final EventCounter queuedEvent;
    private final Rule allReported;
    private final Rule reportedOnce;
    private final Rule requested;
    private final Rule notEmpty;
    private final Rule hasTransport;
    private final Rule dataVolume;
    private final Rule queuing;
    private final Rule oneExpiry;
    private final Rule invalidId;
    private final Rule superseded;
    private final Rule directedRetry;
    private int connection;
    private int unrequested;

    public RabResponses(
            Definitions definitions,
            ReceivedMessage received,
            Transactions transactions,
            Connections connections,
            Rabs rabs,
            RabItems items,
            RabAssignment rabAssignment,
            UserInactivity inactivity) {
        this.received = received;
        this.transactions = transactions;
        this.connections = connections;
        this.rabs = rabs;
        this.items = items;
        this.inactivity = inactivity;
        procedure = rabAssignment.procedure();
        firstCause = transactions.table().bits(Causes.NAMES.size() - 1);
        reported = transactions.table().bits(1);
        queueExpired = transactions.table().bits(1);
        negotiation = new RateNegotiation(definitions);
        queuedEvent = definitions.event("rabs-queued");
        allReported = definitions.rule("rab-not-reported", "8.2.2");
        reportedOnce = definitions.rule("rab-reported-twice", "8.2.2");
        requested = definitions.rule("rab-not-requested", "8.2.2");
        notEmpty = definitions.rule("empty-rab-assignment-response", "8.2.2");
        hasTransport = definitions.rule("ps-rab-without-transport", "8.2.2, 8.7.2");
        dataVolume = definitions.rule("data-volume-missing", "8.2.2, 8.5.2");
        queuing = definitions.rule("queued-without-permission", "8.2.2");
        oneExpiry = definitions.rule("queue-expiry-not-in-one-response", "8.2.2");
        invalidId = definitions.rule("invalid-rab-id-not-reported", "8.2.2");
        superseded = definitions.rule("superseded-request-not-failed", "8.2.2");
        directedRetry = definitions.rule("directed-retry-not-allowed", "8.2.4");
        release4 = definitions.isRelease4();
    }

    @Override
    public void register(Registry registry) {
        registry.onMessage(MessageType.RAB_ASSIGNMENT_RESPONSE, this::onResponse);
        procedure.onTimeout(transaction -> {
            if (!endIfOnlyOvertaken(transaction)) {
                transactions.timeOut(transaction);
            }
        });
    }

    private void onResponse(int on, RanapPduDecoder pdu) {
        connection = on;
        unrequested = 0;
        seen.clear();
        RabAssignmentResponseIesDecoder ies = pdu.rabAssignmentResponse().protocolIes();
        if (ies.hasRabSetupOrModifiedList()) {
            for (RabSetupOrModifiedListDecoder list = ies.rabSetupOrModifiedList(); list.hasNext(); ) {
                onConfigured(list.next().rabSetupOrModifiedItem());
            }
        }
        if (ies.hasRabReleasedList()) {
            for (RabReleasedListDecoder list = ies.rabReleasedList(); list.hasNext(); ) {
                onReleased(list.next().rabReleasedItem());
            }
        }
        if (ies.hasRabQueuedList()) {
            for (RabQueuedListDecoder list = ies.rabQueuedList(); list.hasNext(); ) {
                onQueued(list.next().rabQueuedItem().rabId());
            }
        }
        if (ies.hasRabFailedList()) {
            onFailed(ies.rabFailedList(), false);
        }
        if (ies.hasRabReleaseFailedList()) {
            onFailed(ies.rabReleaseFailedList(), true);
        }
        if (notEmpty.check(seen.size() > 0) && unrequested == seen.size()) {
            received.countUnexpected(Reason.NOT_AWAITED);
        } else {
            requested.check(unrequested == 0 || !rabs.isInStep(connection));
        }
        for (int transaction = nextReported(); transaction != NONE; transaction = nextReported()) {
            conclude(transaction);
        }
        inactivity.onRabsAnswered(connection);
    }

    /** The item that a report is about, or none. */
    private int match(int id, boolean release, int cause) {
        if (!reportedOnce.check(seen.add(id))) {
            return NONE;
        }
        int item = items.find(connection, id, release);
        boolean superseding = cause == CauseRadioNetwork.REQUEST_SUPERSEDED;
        while (!superseding && items.is(item, RabItems.OVERTAKEN)) {
            item = items.nextForSameRab(item);
        }
        if (items.is(item, RabItems.CONTESTED)) {
            // This report shows whose the one before it was.
            int later = items.nextForSameRab(item);
            settle(superseding ? later : item, items.contestedCause(item));
            item = superseding ? item : later;
        }
        if (item == NONE) {
            unrequested++;
        } else {
            markReported(item);
        }
        return item;
    }

    private void markReported(int item) {
        reported.set(items.transaction(item), 1);
    }

    /**
     * A second request takes a RAB out of the queue, and 8.2.2 does not say which of the two is answered first. The queue
     * may also have been served before the second arrived. Returns whether the report must wait for the next one.
     */
    private boolean contest(int item, int cause) {
        boolean open = items.is(item, RabItems.QUEUED)
                && items.nextForSameRab(item) != NONE
                && cause != CauseRadioNetwork.REQUEST_SUPERSEDED
                && cause != CauseRadioNetwork.TQUEING_EXPIRY;
        if (open) {
            items.contest(item, cause);
        }
        return open;
    }

    private void settle(int item, int cause) {
        if (item == NONE) {
            return;
        }
        markReported(item);
        if (cause == Causes.NONE) {
            items.loadRates(item, rates);
            configure(item);
        } else {
            fail(item, cause);
        }
    }

    private void onConfigured(RabSetupOrModifiedItemDecoder report) {
        int item = match(report.rabId(), false, Causes.NONE);
        if (item == NONE) {
            return;
        }
        int rab = rabs.find(connection, report.rabId());
        if (rabs.isEstablished(rab)) {
            // V16.0.0 wants the volumes only when the RAB is released.
            dataVolume.check(!release4 || !rabs.owesVolume(rab) || report.hasDlDataVolumes());
        } else if (connections.domain(connection) == Domain.PS && rabs.isInStep(connection)) {
            hasTransport.check(report.hasTransportLayerAddress() && report.hasIuTransportAssociation());
        }
        if (contest(item, Causes.NONE)) {
            return;
        }
        items.loadRates(item, rates);
        if (report.hasIeExtensions() && report.ieExtensions().hasAssRabParameters()) {
            negotiation.accept(report.ieExtensions().assRabParameters(), rabs.bearerAt(items.bearer(item)), rates);
        }
        configure(item);
    }

    private void configure(int item) {
        rabs.configure(rabs.find(connection, items.rabId(item)), items.bearer(item), rates);
        items.drop(connection, item);
    }

    private void onReleased(RabReleasedItemDecoder report) {
        int id = report.rabId();
        int item = match(id, true, Causes.NONE);
        if (item == NONE) {
            return;
        }
        invalidId.check(!isSurelyUnknown(item));
        for (int earlier = items.find(connection, id, false); isBefore(earlier, item); ) {
            int later = items.nextForSameRab(earlier);
            overtake(earlier);
            earlier = later;
        }
        int rab = rabs.find(connection, id);
        if (rab != NONE) {
            dataVolume.check(!rabs.owesVolume(rab) || report.hasDlDataVolumes());
            rabs.disestablish(rab);
        }
        items.drop(connection, item);
    }

    private boolean isSurelyUnknown(int item) {
        return items.is(item, RabItems.UNKNOWN_RAB) && rabs.isInStep(connection);
    }

    /** The RNC discards a request that a release overtakes. One that it had queued it must also fail, before or after. */
    private void overtake(int item) {
        if (items.is(item, RabItems.CONTESTED)) {
            settle(item, items.contestedCause(item));
        } else if (items.is(item, RabItems.QUEUED) && superseded.isOn()) {
            items.mark(item, RabItems.OVERTAKEN);
            transactions.await(items.transaction(item));
        } else {
            settle(item, CauseRadioNetwork.REQUEST_SUPERSEDED);
        }
    }

    /** TRABAssgt has expired. Returns whether all that was missing was the failure of RABs that have been released. */
    private boolean endIfOnlyOvertaken(int transaction) {
        int on = transactions.context(transaction);
        boolean overtaken = false;
        boolean others = false;
        for (int item = items.first(on); item != NONE; item = items.next(item)) {
            if (items.transaction(item) == transaction) {
                overtaken |= items.is(item, RabItems.OVERTAKEN);
                others |= !items.is(item, RabItems.OVERTAKEN);
            }
        }
        if (superseded.check(!overtaken) || others) {
            return false;
        }
        transactions.stopClock(transaction);
        transactions.fail(transaction, CauseRadioNetwork.REQUEST_SUPERSEDED);
        return true;
    }

    private boolean isBefore(int item, int other) {
        int row = item;
        while (row != NONE && row != other) {
            row = items.next(row);
        }
        return row == other;
    }

    private void onQueued(int id) {
        int item = match(id, false, Causes.NONE);
        if (items.is(item, RabItems.QUEUED) && items.nextForSameRab(item) != NONE) {
            item = items.nextForSameRab(item);
            markReported(item);
        }
        if (item != NONE && !items.is(item, RabItems.QUEUED)) {
            Bearer.Priority priority = rabs.bearerAt(items.bearer(item)).priority();
            queuing.check(priority != null && priority.queuing());
            items.mark(item, RabItems.QUEUED);
            queuedEvent.note();
        }
    }

    private void onFailed(RabFailedListDecoder list, boolean release) {
        while (list.hasNext()) {
            RabFailedItemDecoder report = list.next().rabFailedItem();
            int cause = Causes.read(report.cause());
            int item = match(report.rabId(), release, cause);
            if (item == NONE || contest(item, cause)) {
                continue;
            }
            // During a relocation the RNC may refuse any request unread (8.6.2).
            invalidId.check(!isSurelyUnknown(item)
                    || cause == CauseRadioNetwork.INVALID_RAB_ID
                    || cause == CauseRadioNetwork.RELOCATION_TRIGGERED);
            if (cause == CauseRadioNetwork.DIRECTED_RETRY) {
                directedRetry.check(items.is(item, RabItems.ALONE)
                        && rabs.countEstablished(connection) == 0
                        && connections.domain(connection) == Domain.CS);
                rabs.setAwaitsDirectedRetry(connection, true);
            } else if (cause == CauseRadioNetwork.TQUEING_EXPIRY) {
                queueExpired.set(items.transaction(item), 1);
            }
            fail(item, cause);
        }
    }

    /** A request fails with the cause of its first RAB that did. */
    private void fail(int item, int cause) {
        int transaction = items.transaction(item);
        if (firstCause.get(transaction) == Causes.NONE) {
            firstCause.set(transaction, cause);
        }
        items.drop(connection, item);
    }

    private int nextReported() {
        for (int row = transactions.first(connections.ue(connection)); row != NONE; row = transactions.next(row)) {
            if (transactions.procedure(row) == procedure && reported.get(row) != 0) {
                return row;
            }
        }
        return NONE;
    }

    private void conclude(int transaction) {
        int open = 0;
        int unreported = 0;
        int queued = 0;
        for (int item = items.first(connection); item != NONE; item = items.next(item)) {
            if (items.transaction(item) == transaction) {
                open++;
                unreported += items.is(item, RabItems.QUEUED) ? 0 : 1;
                queued += items.is(item, RabItems.OVERTAKEN | RabItems.CONTESTED) ? 0 : 1;
            }
        }
        boolean expired = queueExpired.get(transaction) != 0;
        boolean overtaken = firstCause.get(transaction) == CauseRadioNetwork.REQUEST_SUPERSEDED;
        reported.set(transaction, 0);
        queueExpired.set(transaction, 0);
        if (!allReported.permits(unreported == 0 || overtaken)) {
            transactions.fail(transaction, Causes.BAD_ANSWER);
        } else if (open == 0 || !oneExpiry.permits(!expired || queued == 0)) {
            transactions.end(transaction, firstCause.get(transaction));
        }
    }
}
