package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.profile.Bearer;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.RabAssignmentResponseIesDecoder;
import io.iuload.ranap.RabFailedItemDecoder;
import io.iuload.ranap.RabFailedListDecoder;
import io.iuload.ranap.RabQueuedListDecoder;
import io.iuload.ranap.RabReleasedItemDecoder;
import io.iuload.ranap.RabReleasedListDecoder;
import io.iuload.ranap.RabSetupOrModifiedItemDecoder;
import io.iuload.ranap.RabSetupOrModifiedListDecoder;
import io.iuload.ranap.RanapPduDecoder;

/** Settles requests RAB by RAB from RAB Assignment Responses, and checks each against what was asked (8.2.2). */
final class RabResponses {
    /** In a transaction's state, until its response has been read to the end. */
    private static final int TOUCHED = 1;

    private static final int QUEUE_EXPIRED = 2;

    private final CoreNetwork core;
    private final RabAssignment procedure;
    private final Transactions transactions;
    private final RabItems items;
    private final Rabs rabs;
    private final Negotiation negotiation;
    private final IdSet seen = new IdSet();
    private final int[] rates = new int[BitRates.COUNT];
    private final int queuedEvent;
    private final Rule allReported;
    private final Rule reportedOnce;
    private final Rule requested;
    private final Rule notEmpty;
    private final Rule transport;
    private final Rule dataVolume;
    private final Rule queuing;
    private final Rule oneExpiry;
    private final Rule invalidId;
    private final Rule superseded;
    private final Rule directedRetry;
    private int connection;
    private int strangers;

    RabResponses(RabAssignment procedure) {
        this.procedure = procedure;
        core = procedure.core;
        transactions = core.transactions;
        items = procedure.items;
        rabs = core.rabs;
        negotiation = new Negotiation(core);
        queuedEvent = core.catalog.event("rabs-queued");
        allReported = core.rule("rab-not-reported", "8.2.2");
        reportedOnce = core.rule("rab-reported-twice", "8.2.2");
        requested = core.rule("rab-not-requested", "8.2.2");
        notEmpty = core.rule("empty-rab-assignment-response", "8.2.2");
        transport = core.rule("ps-rab-without-transport", "8.2.2, 8.7.2");
        dataVolume = core.rule("data-volume-missing", "8.2.2, 8.5.2");
        queuing = core.rule("queued-without-permission", "8.2.2");
        oneExpiry = core.rule("queue-expiry-not-in-one-response", "8.2.2");
        invalidId = core.rule("invalid-rab-id-not-reported", "8.2.2");
        superseded = core.rule("superseded-request-not-failed", "8.2.2");
        directedRetry = core.rule("directed-retry-not-allowed", "8.2.4");
    }

    void onResponse(int on, RanapPduDecoder pdu) {
        connection = on;
        strangers = 0;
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
        if (notEmpty.check(seen.size() > 0) && strangers == seen.size()) {
            core.inbox.unexpected(Reason.NOT_AWAITED);
        } else {
            requested.check(strangers == 0 || !rabs.isInStep(connection));
        }
        for (int transaction = touched(); transaction != NONE; transaction = touched()) {
            conclude(transaction);
        }
        core.procedures.inactivity.onRabsAnswered(connection);
    }

    /** The item that a report is about, or none. */
    private int match(int id, boolean release, int cause) {
        if (!reportedOnce.check(seen.add(id))) {
            return NONE;
        }
        int item = items.find(connection, id, release);
        boolean superseding = cause == CauseRadioNetwork.REQUEST_SUPERSEDED;
        while (!superseding && items.flags.has(item, RabItems.OVERTAKEN)) {
            item = items.nextForSameRab(item);
        }
        if (items.flags.has(item, RabItems.CONTESTED)) {
            // This report shows whose the one before it was.
            int later = items.nextForSameRab(item);
            settle(superseding ? later : item, items.contestedCause.get(item));
            item = superseding ? item : later;
        }
        if (item == NONE) {
            strangers++;
        } else {
            touch(item);
        }
        return item;
    }

    private void touch(int item) {
        transactions.state.raise(items.transaction.get(item), TOUCHED);
    }

    /**
     * A second request takes a RAB out of the queue, and 8.2.2 does not say which of the two is answered first. The queue
     * may also have been served before the second arrived. Returns whether the report must wait for the next one.
     */
    private boolean contest(int item, int cause) {
        boolean open = items.flags.has(item, RabItems.QUEUED)
                && items.nextForSameRab(item) != NONE
                && cause != CauseRadioNetwork.REQUEST_SUPERSEDED
                && cause != CauseRadioNetwork.TQUEING_EXPIRY;
        if (open) {
            items.flags.raise(item, RabItems.CONTESTED);
            items.contestedCause.set(item, cause);
        }
        return open;
    }

    private void settle(int item, int cause) {
        if (item == NONE) {
            return;
        }
        touch(item);
        if (cause == Causes.NONE) {
            items.rates.load(item, rates);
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
            dataVolume.check(!core.checks.isRelease4() || !rabs.owesVolume(rab) || report.hasDlDataVolumes());
        } else if (core.connections.domain(connection) == Domain.PS && rabs.isInStep(connection)) {
            transport.check(report.hasTransportLayerAddress() && report.hasIuTransportAssociation());
        }
        if (contest(item, Causes.NONE)) {
            return;
        }
        items.rates.load(item, rates);
        if (report.hasIeExtensions() && report.ieExtensions().hasAssRabParameters()) {
            negotiation.accept(report.ieExtensions().assRabParameters(), rabs.bearerAt(items.bearer.get(item)), rates);
        }
        configure(item);
    }

    private void configure(int item) {
        rabs.configure(rabs.find(connection, items.rabId.get(item)), items.bearer.get(item), rates);
        procedure.drop(connection, item);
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
        procedure.drop(connection, item);
    }

    private boolean isSurelyUnknown(int item) {
        return items.flags.has(item, RabItems.UNKNOWN_RAB) && rabs.isInStep(connection);
    }

    /** The RNC discards a request that a release overtakes. One that it had queued it must also fail, before or after. */
    private void overtake(int item) {
        if (items.flags.has(item, RabItems.CONTESTED)) {
            settle(item, items.contestedCause.get(item));
        } else if (items.flags.has(item, RabItems.QUEUED) && superseded.isOn()) {
            items.flags.raise(item, RabItems.OVERTAKEN);
            transactions.await(items.transaction.get(item));
        } else {
            settle(item, CauseRadioNetwork.REQUEST_SUPERSEDED);
        }
    }

    /** TRABAssgt has expired. Returns whether all that was missing was the failure of RABs that have been released. */
    boolean endIfOnlyOvertaken(int transaction) {
        int on = transactions.connection(transaction);
        boolean overtaken = false;
        boolean others = false;
        for (int item = items.first(on); item != NONE; item = items.next(item)) {
            if (items.transaction.get(item) == transaction) {
                overtaken |= items.flags.has(item, RabItems.OVERTAKEN);
                others |= !items.flags.has(item, RabItems.OVERTAKEN);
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
        if (items.flags.has(item, RabItems.QUEUED) && items.nextForSameRab(item) != NONE) {
            item = items.nextForSameRab(item);
            touch(item);
        }
        if (item != NONE && !items.flags.has(item, RabItems.QUEUED)) {
            Bearer.Priority priority = rabs.bearerAt(items.bearer.get(item)).priority();
            queuing.check(priority != null && priority.queuing());
            items.flags.raise(item, RabItems.QUEUED);
            core.stats().note(queuedEvent);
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
                directedRetry.check(items.flags.has(item, RabItems.ALONE)
                        && rabs.countEstablished(connection) == 0
                        && core.connections.domain(connection) == Domain.CS);
                core.procedures.relocation.onDirectedRetry(connection);
            } else if (cause == CauseRadioNetwork.TQUEING_EXPIRY) {
                transactions.state.raise(items.transaction.get(item), QUEUE_EXPIRED);
            }
            fail(item, cause);
        }
    }

    /** A request fails with the cause of its first RAB that did. */
    private void fail(int item, int cause) {
        int transaction = items.transaction.get(item);
        if (transactions.detail.get(transaction) == Causes.NONE) {
            transactions.detail.set(transaction, cause);
        }
        procedure.drop(connection, item);
    }

    private int touched() {
        for (int row = transactions.first(core.connections.ue(connection)); row != NONE; row = transactions.next(row)) {
            if (transactions.procedure(row) == procedure && transactions.state.has(row, TOUCHED)) {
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
            if (items.transaction.get(item) == transaction) {
                open++;
                unreported += items.flags.has(item, RabItems.QUEUED) ? 0 : 1;
                queued += items.flags.has(item, RabItems.OVERTAKEN | RabItems.CONTESTED) ? 0 : 1;
            }
        }
        boolean expired = transactions.state.has(transaction, QUEUE_EXPIRED);
        boolean overtaken = transactions.detail.get(transaction) == CauseRadioNetwork.REQUEST_SUPERSEDED;
        transactions.state.set(transaction, 0);
        if (!allReported.permits(unreported == 0 || overtaken)) {
            transactions.fail(transaction, Causes.BAD_ANSWER);
        } else if (open == 0 || !oneExpiry.permits(!expired || queued == 0)) {
            transactions.end(transaction, transactions.detail.get(transaction));
        }
    }
}
