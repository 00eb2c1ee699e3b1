package io.iuload.results;

import io.iuload.results.queue.Entry;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Follows which of the links that the generator connects are down. The events of a listening address are those of
 * all who connect to it, strangers too, so they do not tell whether its peer is there.
 */
final class LinkStates {
    private static final List<String> DOWN = List.of("lost", "not established", "inactive: taken out of service");

    private final List<String> peers;
    private final Map<String, String> down = new TreeMap<>();

    LinkStates(Entry.Start start) {
        peers = List.of(start.settings().getOrDefault("peer", "").split(", ", -1));
    }

    void add(Entry.LinkEvent event) {
        if (event.event().equals("active")) {
            down.remove(event.link());
        } else if (peers.contains("connect " + event.link()) && DOWN.stream().anyMatch(event.event()::startsWith)) {
            down.putIfAbsent(event.link(), event.event());
        }
    }

    /** Returns a sentence for each link that is down. */
    List<String> describeDownLinks() {
        return down.entrySet().stream()
                .map(link -> "the link " + link.getKey() + " was still down at the end (" + link.getValue() + ")")
                .toList();
    }
}
