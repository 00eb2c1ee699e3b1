package io.iuload.recording;

import static io.iuload.nas.Identity.NO_TMSI;

import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.ranap.PagingCause;
import io.iuload.ranap.PagingIesDecoder;
import io.iuload.ranap.TemporaryUeIdDecoder;
import io.iuload.recording.Step.Kind;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The pages that wait for their answers. A page starts a track, which its UE's connection takes over. */
final class Pages {
    /** From the first page, so it covers the repetitions too. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(30);

    /** The copies of a page that go to several RNCs follow each other faster than this, and its repetitions slower. */
    private static final long COPY = TimeUnit.MILLISECONDS.toNanos(500);

    private static final int MAX_WAITING = 300_000;

    private static final class Page {
        private final Track track;
        private final long tmsi;
        private long lastNanos;
        private int repeats;
        private @Nullable Page older;
        private @Nullable Page newer;

        Page(Track track, long tmsi) {
            this.track = track;
            this.tmsi = tmsi;
            lastNanos = track.startNanos;
        }
    }

    private final Long2ObjectHashMap<Page> byImsi = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<Page> byTmsi = new Long2ObjectHashMap<>();
    private final Recording recording;
    private @Nullable Page oldest;
    private @Nullable Page newest;

    Pages(Recording recording) {
        this.recording = recording;
    }

    void onPaging(PagingIesDecoder ies, long nanos) {
        expire(nanos - PATIENCE);
        Domain domain = Domain.of(ies.cnDomainIndicator());
        long imsi = Outbox.imsi(ies.permanentNasUeId());
        Page page = byImsi.get(Fingerprint.of(domain, imsi));
        if (page != null) {
            page.repeats += nanos - page.lastNanos > COPY ? 1 : 0;
            page.lastNanos = nanos;
            recording.leaveOut("Paging that repeats another");
            return;
        }
        page = new Page(new Track(domain, nanos), tmsi(ies));
        page.track.imsi = imsi;
        page.track.add(recording.share(step(domain, ies)), nanos);
        byImsi.put(Fingerprint.of(domain, imsi), page);
        if (page.tmsi != NO_TMSI) {
            byTmsi.put(Fingerprint.of(domain, page.tmsi), page);
        }
        link(newest, page);
        link(page, null);
    }

    private static Step step(Domain domain, PagingIesDecoder ies) {
        PagingCause usual = domain == Domain.CS
                ? PagingCause.TERMINATING_CONVERSATIONAL_CALL
                : PagingCause.TERMINATING_INTERACTIVE_CALL;
        PagingCause cause = ies.hasPagingCause() ? ies.pagingCause() : usual;
        return Step.of(
                Kind.PAGED,
                cause == usual || cause == PagingCause.UNKNOWN_ADDITION ? "" : "cause: " + Words.of(cause),
                ies.hasTemporaryUeId() == (domain == Domain.PS) ? "" : "tmsi: " + ies.hasTemporaryUeId());
    }

    private static long tmsi(PagingIesDecoder ies) {
        if (!ies.hasTemporaryUeId()) {
            return NO_TMSI;
        }
        TemporaryUeIdDecoder id = ies.temporaryUeId();
        return id.hasTmsi() ? id.tmsi() : id.hasPTmsi() ? id.pTmsi() : NO_TMSI;
    }

    /** The track of the page that a UE with either identity answers, if there is one. */
    @Nullable
    Track answer(Domain domain, long imsi, long tmsi, long nanos) {
        expire(nanos - PATIENCE);
        Page page = byImsi.get(Fingerprint.of(domain, imsi));
        page = page != null ? page : byTmsi.get(Fingerprint.of(domain, tmsi));
        if (page == null) {
            return null;
        }
        remove(page);
        return page.track;
    }

    private void expire(long before) {
        for (Page page = oldest;
                page != null && (page.track.startNanos < before || byImsi.size() >= MAX_WAITING);
                page = oldest) {
            remove(page);
            giveUp(page);
        }
    }

    private void giveUp(Page page) {
        String repeats = page.repeats == 0 ? "" : "repeats: " + Math.min(page.repeats, 10);
        page.track.steps[0] = Step.of(Kind.UNANSWERED, page.track.steps[0].options(), repeats, "despite: no-answer")
                .remark("no UE answered");
        recording.add(page.track);
    }

    /** A page of the capture's last second had no time to be answered. */
    void finish(long endNanos) {
        for (Page page = oldest; page != null; page = page.newer) {
            if (endNanos - page.track.startNanos > TimeUnit.SECONDS.toNanos(1)) {
                giveUp(page);
            } else {
                recording.cut(page.track, page.track.startNanos);
            }
        }
    }

    private void remove(Page page) {
        byImsi.remove(Fingerprint.of(page.track.domain, page.track.imsi));
        long key = Fingerprint.of(page.track.domain, page.tmsi);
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
