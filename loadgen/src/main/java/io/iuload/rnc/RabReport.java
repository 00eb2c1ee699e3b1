package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.RabContexts;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentResponseIesEncoder;
import io.iuload.ranap.RabFailedListEncoder;
import io.iuload.ranap.RabQueuedListEncoder;
import io.iuload.ranap.RabReleasedItemEncoder;
import io.iuload.ranap.RabReleasedListEncoder;
import io.iuload.ranap.RabSetupOrModifiedItemEncoder;
import io.iuload.ranap.RabSetupOrModifiedListEncoder;
import org.agrona.DirectBuffer;

/** Gathers the outcomes for one RAB Assignment Response, and sends it. One instance is reused. */
final class RabReport {
    /** In the order of their lists, of which the first two share one. */
    enum Kind {
        SET_UP,
        MODIFIED,
        RELEASED,
        QUEUED,
        FAILED,
        RELEASE_FAILED
    }

    private static final int MAX_ENTRIES = 258;

    private final Rnc rnc;
    private final Rabs rabs;
    private final Kind[] kinds = new Kind[MAX_ENTRIES];
    private final int[] ids = new int[MAX_ENTRIES];

    /** The row of a RAB that was configured, the flags of one that was released, or the cause of a failure. */
    private final int[] details = new int[MAX_ENTRIES];

    private final long[] sequenceNumbers = new long[MAX_ENTRIES];
    private final boolean omitsLast;
    private final boolean repeatsFirst;
    private final boolean addsStranger;
    private final boolean sendsEmpty;
    private final boolean omitsTransport;
    private final boolean omitsVolume;
    private final int rateOffset;
    private int count;

    RabReport(Rnc rnc) {
        this.rnc = rnc;
        rabs = rnc.rabs;
        Settings settings = rnc.settings;
        omitsLast = settings.breaks("rab-not-reported");
        repeatsFirst = settings.breaks("rab-reported-twice");
        addsStranger = settings.breaks("rab-not-requested");
        sendsEmpty = settings.breaks("empty-rab-assignment-response");
        omitsTransport = settings.breaks("ps-rab-without-transport");
        omitsVolume = settings.breaks("data-volume-missing");
        rateOffset = settings.breaks("assigned-rate-not-allowed") ? 1 : 0;
        rnc.outbox.prepare(MessageType.RAB_ASSIGNMENT_RESPONSE);
    }

    void add(Kind kind, int id, int detail) {
        kinds[count] = kind;
        ids[count] = id;
        details[count++] = detail;
    }

    /** Call before the row is freed. */
    void released(int rab) {
        sequenceNumbers[count] = rabs.sequenceNumbers.get(rab);
        add(Kind.RELEASED, rabs.id(rab), rabs.flags.get(rab));
    }

    /** Sends nothing if there is nothing to report. */
    void send(int connection) {
        if (count == 0) {
            return;
        }
        misbehave(connection);
        Domain domain = rnc.domain(connection);
        RabAssignmentResponseIesEncoder ies =
                rnc.outbox.begin().rabAssignmentResponse().protocolIes();
        if (count(Kind.SET_UP) + count(Kind.MODIFIED) > 0) {
            configured(ies.rabSetupOrModifiedList().count(count(Kind.SET_UP) + count(Kind.MODIFIED)), domain);
        }
        if (count(Kind.RELEASED) > 0) {
            releasedList(ies.rabReleasedList().count(count(Kind.RELEASED)), domain);
        }
        if (count(Kind.QUEUED) > 0) {
            RabQueuedListEncoder list = ies.rabQueuedList().count(count(Kind.QUEUED));
            for (int i = next(Kind.QUEUED, 0); i < count; i = next(Kind.QUEUED, i + 1)) {
                list.add().rabQueuedItem().rabId(ids[i]);
            }
        }
        if (count(Kind.FAILED) > 0) {
            failed(ies.rabFailedList(), Kind.FAILED);
        }
        if (count(Kind.RELEASE_FAILED) > 0) {
            failed(ies.rabReleaseFailedList(), Kind.RELEASE_FAILED);
        }
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        rnc.outbox.send(connection);
        if (rnc.observer.hasUes() && count(Kind.QUEUED) == 0) {
            int failed = Math.min(next(Kind.FAILED, 0), next(Kind.RELEASE_FAILED, 0));
            rnc.observer.onServed(
                    MessageType.RAB_ASSIGNMENT_REQUEST, connection, failed < count ? details[failed] : Causes.NONE);
        }
        count = 0;
    }

    private void misbehave(int connection) {
        if (omitsLast && count > 1) {
            count--;
        }
        if (repeatsFirst && count < 255) {
            add(Kind.FAILED, ids[0], CauseMisc.UNSPECIFIED_FAILURE);
        }
        if (addsStranger && count < 255) {
            add(Kind.FAILED, ids[0] ^ 0x80, CauseMisc.UNSPECIFIED_FAILURE);
        }
        if (sendsEmpty) {
            rnc.outbox.begin().rabAssignmentResponse().protocolIes();
            rnc.outbox.send(connection);
        }
    }

    private void configured(RabSetupOrModifiedListEncoder list, Domain domain) {
        for (int i = 0; i < count; i++) {
            if (kinds[i] != Kind.SET_UP && kinds[i] != Kind.MODIFIED) {
                continue;
            }
            int rab = details[i];
            RabSetupOrModifiedItemEncoder item =
                    list.add().rabSetupOrModifiedItem().rabId(ids[i]);
            if (kinds[i] == Kind.SET_UP && !omitsTransport) {
                DirectBuffer address = rnc.outbox.address(domain, rnc.address());
                item.transportLayerAddress(address, 0, 8 * address.capacity());
                Outbox.association(item.iuTransportAssociation(), domain, rabs.association(rab, domain));
            }
            if (kinds[i] == Kind.MODIFIED && rabs.flags.has(rab, Rabs.REPORTS_VOLUME) && !omitsVolume) {
                Rabs.writeVolume(item.dlDataVolumes());
            }
            if (rabs.isAssigned(rab) || rateOffset != 0) {
                rabs.writeAssigned(item.ieExtensions().assRabParameters(), rab, rateOffset);
            }
        }
    }

    private void releasedList(RabReleasedListEncoder list, Domain domain) {
        for (int i = next(Kind.RELEASED, 0); i < count; i = next(Kind.RELEASED, i + 1)) {
            RabReleasedItemEncoder item = list.add().rabReleasedItem().rabId(ids[i]);
            if ((details[i] & Rabs.REPORTS_VOLUME) != 0 && !omitsVolume) {
                Rabs.writeVolume(item.dlDataVolumes());
            }
            if (domain == Domain.PS && (details[i] & Rabs.RELEASE_REQUESTED) != 0) {
                item.dlGtpPduSequenceNumber(RabContexts.number(sequenceNumbers[i], 0))
                        .ulGtpPduSequenceNumber(RabContexts.number(sequenceNumbers[i], 1));
            }
        }
    }

    private void failed(RabFailedListEncoder list, Kind kind) {
        list.count(count(kind));
        for (int i = next(kind, 0); i < count; i = next(kind, i + 1)) {
            Causes.write(list.add().rabFailedItem().rabId(ids[i]).cause(), details[i]);
        }
    }

    private int next(Kind kind, int from) {
        int i = from;
        while (i < count && kinds[i] != kind) {
            i++;
        }
        return i;
    }

    private int count(Kind kind) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            found += kinds[i] == kind ? 1 : 0;
        }
        return found;
    }
}
