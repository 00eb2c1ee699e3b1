package io.iuload.transport.sccp;

import io.iuload.profile.PointCodeFormat;
import io.iuload.transport.Loss;
import io.iuload.transport.link.Link;
import java.util.Arrays;
import org.agrona.collections.IntHashSet;

/** What one node's SCCP has carried and lost since the counts were last cleared, and what went wrong. Each kind of trouble is reported once. */
public final class SccpCounts {

    private static final int MOST_REPORTED_POINT_CODES = 16;

    /** Whole PDUs of the user. */
    long sent;

    long received;
    long refusedForRoom;

    private final PointCodeFormat format;
    private final long[] lost = new long[Loss.values().length];
    private final long[] events = new long[SccpEvent.ALL.size()];
    private final boolean[] reported = new boolean[events.length];
    private final IntHashSet unknownPointCodes = new IntHashSet(4 * MOST_REPORTED_POINT_CODES);

    private String lastReport = "";

    SccpCounts(PointCodeFormat format) {
        this.format = format;
    }

    void lose(Loss reason, long count) {
        lost[reason.ordinal()] += count;
    }

    void note(Route route, SccpEvent event) {
        Link link = route.association().link();
        events[event.index()]++;
        if (!reported[event.index()] && link.reportsRoutes()) {
            reported[event.index()] = true;
            report(link, "point code " + format.describe(route.remotePointCode()) + " " + event.text());
        }
    }

    /** Takes the point code that is not known, and whether that is the sender's or the receiver's. */
    void noteUnknown(Link link, int pointCode, boolean isSender) {
        events[SccpEvent.UNKNOWN_POINT_CODE.index()]++;
        if (link.reportsRoutes()
                && unknownPointCodes.size() < MOST_REPORTED_POINT_CODES
                && unknownPointCodes.add(pointCode)) {
            report(
                    link,
                    "a message came " + (isSender ? "from" : "for") + " point code " + format.describe(pointCode)
                            + ", which is not in network" + (isSender ? "" : " as one of this end's"));
        }
    }

    private void report(Link link, String text) {
        lastReport = text;
        link.report(text);
    }

    /** The last trouble that was reported, or an empty string. */
    public String lastReport() {
        return lastReport;
    }

    public void clear() {
        sent = 0;
        received = 0;
        refusedForRoom = 0;
        Arrays.fill(lost, 0);
        Arrays.fill(events, 0);
    }

    public long sent() {
        return sent;
    }

    public long received() {
        return received;
    }

    /** The peer's connections that were refused because our own table was full. */
    public long refusedForRoom() {
        return refusedForRoom;
    }

    public long lost(Loss reason) {
        return lost[reason.ordinal()];
    }

    public long count(SccpEvent event) {
        return events[event.index()];
    }
}
