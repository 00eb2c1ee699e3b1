package io.iuload.recording.capture;

import static io.iuload.nas.Identity.NO_TMSI;

import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.ranap.PagingCause;
import io.iuload.ranap.PagingIesDecoder;
import io.iuload.ranap.TemporaryUeIdDecoder;
import io.iuload.recording.ProfileText;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Holds the pages that wait for their answers. A page starts a history, which its UE's connection takes over. */
final class PendingPages {
    /** The time runs from the first page, so it covers the repetitions too. */
    private static final long ANSWER_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(30);

    /** The copies of a page that go to several RNCs follow each other faster than this, and its repetitions slower. */
    private static final long MAX_COPY_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final int MAX_WAITING = 300_000;

    private static final class Page {
        private final UeHistory history;
        private final long tmsi;
        private long lastNanos;
        private int repeats;
        private @Nullable Page older;
        private @Nullable Page newer;

        Page(UeHistory history, long tmsi) {
            this.history = history;
            this.tmsi = tmsi;
            lastNanos = history.startNanos;
        }
    }

    private final Long2ObjectHashMap<Page> byImsi = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<Page> byTmsi = new Long2ObjectHashMap<>();
    private final Recording recording;
    private @Nullable Page oldest;
    private @Nullable Page newest;

    PendingPages(Recording recording) {
        this.recording = recording;
    }

    void onPaging(PagingIesDecoder ies, long nanos) {
        expireBefore(nanos - ANSWER_TIMEOUT_NANOS);
        Domain domain = Domain.of(ies.cnDomainIndicator());
        long imsi = Outbox.imsi(ies.permanentNasUeId());
        Page page = byImsi.get(Fingerprint.of(domain, imsi));
        if (page != null) {
            page.repeats += nanos - page.lastNanos > MAX_COPY_DELAY_NANOS ? 1 : 0;
            page.lastNanos = nanos;
            recording.countUnused("Paging that repeats another");
            return;
        }
        page = new Page(new UeHistory(domain, nanos), tmsi(ies));
        page.history.imsi = imsi;
        page.history.add(recording.intern(step(domain, ies)), nanos);
        byImsi.put(Fingerprint.of(domain, imsi), page);
        if (page.tmsi != NO_TMSI) {
            byTmsi.put(Fingerprint.of(domain, page.tmsi), page);
        }
        link(newest, page);
        link(page, null);
    }

    private static RecordedStep step(Domain domain, PagingIesDecoder ies) {
        PagingCause usual = domain == Domain.CS
                ? PagingCause.TERMINATING_CONVERSATIONAL_CALL
                : PagingCause.TERMINATING_INTERACTIVE_CALL;
        PagingCause cause = ies.hasPagingCause() ? ies.pagingCause() : usual;
        return RecordedStep.of(
                StepKind.PAGED,
                cause == usual || cause == PagingCause.UNKNOWN_ADDITION ? "" : "cause: " + ProfileText.keyword(cause),
                ies.hasTemporaryUeId() == (domain == Domain.PS) ? "" : "tmsi: " + ies.hasTemporaryUeId());
    }

    private static long tmsi(PagingIesDecoder ies) {
        if (!ies.hasTemporaryUeId()) {
            return NO_TMSI;
        }
        TemporaryUeIdDecoder id = ies.temporaryUeId();
        return id.hasTmsi() ? id.tmsi() : id.hasPTmsi() ? id.pTmsi() : NO_TMSI;
    }

    /** Removes the page that a UE with either identity answers, and returns its history, if there is such a page. */
    @Nullable
    UeHistory takeAnswered(Domain domain, long imsi, long tmsi, long nanos) {
        expireBefore(nanos - ANSWER_TIMEOUT_NANOS);
        Page page = byImsi.get(Fingerprint.of(domain, imsi));
        page = page != null ? page : byTmsi.get(Fingerprint.of(domain, tmsi));
        if (page == null) {
            return null;
        }
        remove(page);
        return page.history;
    }

    private void expireBefore(long beforeNanos) {
        for (Page page = oldest;
                page != null && (page.history.startNanos < beforeNanos || byImsi.size() >= MAX_WAITING);
                page = oldest) {
            remove(page);
            recordUnanswered(page);
        }
    }

    private void recordUnanswered(Page page) {
        String repeats = page.repeats == 0 ? "" : "repeats: " + Math.min(page.repeats, 10);
        page.history.steps[0] = RecordedStep.of(
                        StepKind.UNANSWERED, page.history.steps[0].options(), repeats, "despite: no-answer")
                .remark("no UE answered");
        recording.add(page.history);
    }

    /** A page of the capture's last second had no time to be answered. */
    void finish(long endNanos) {
        for (Page page = oldest; page != null; page = page.newer) {
            if (endNanos - page.history.startNanos > TimeUnit.SECONDS.toNanos(1)) {
                recordUnanswered(page);
            } else {
                recording.addCut(page.history, page.history.startNanos);
            }
        }
    }

    private void remove(Page page) {
        byImsi.remove(Fingerprint.of(page.history.domain, page.history.imsi));
        long key = Fingerprint.of(page.history.domain, page.tmsi);
        if (byTmsi.get(key) == page) {
            byTmsi.remove(key);
        }
        link(page.older, page.newer);
    }

    /** Null stands for either end of the list. */
    private void link(@Nullable Page older, @Nullable Page newer) {
        if (older == null) {
            oldest = newer;
        } else {
            older.newer = newer;
        }
        if (newer == null) {
            newest = older;
        } else {
            newer.older = older;
        }
    }
}
