package io.iuload.transport.sccp;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.transport.Loss;
import java.util.Locale;
import java.util.stream.Stream;

/** Moves what SCCP has counted into a worker's interval. */
final class SccpMeter {
    private static final Loss[] LOSSES = Loss.values();

    private final int[] events;
    private final int[] lossReasons;
    private final int returned;

    SccpMeter(Catalog catalog) {
        events = SccpEvent.ALL.stream()
                .map(SccpEvent::name)
                .mapToInt(catalog::event)
                .toArray();
        lossReasons = Stream.of(LOSSES)
                .map(loss -> loss.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .mapToInt(catalog::lossReason)
                .toArray();
        returned = catalog.event("unit-data-returned");
    }

    void collect(SccpCounts counts, Interval stats) {
        stats.add(Count.SENT, counts.sent());
        stats.add(Count.RECEIVED, counts.received());
        stats.add(Count.TABLE_FULL, counts.refusedForRoom());
        for (Loss loss : LOSSES) {
            stats.lost(lossReasons[loss.ordinal()], counts.lost(loss));
        }
        for (int i = 0; i < events.length; i++) {
            SccpEvent event = SccpEvent.ALL.get(i);
            stats.countEvent(events[i], counts.count(event));
            stats.countEvent(returned, event.kind() == SccpEvent.Kind.RETURNED ? counts.count(event) : 0);
        }
        counts.clear();
    }
}
