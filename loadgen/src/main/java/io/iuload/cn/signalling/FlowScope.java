package io.iuload.cn.signalling;

import io.iuload.profile.Domain;
import io.iuload.profile.YamlNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a UE has at one point of its flow, as far as the profile tells. It lets mistakes be caught before a run. */
public final class FlowScope {
    /** RAB IDs in the PS domain are NSAPIs, which start at 5. */
    private static final int[] FIRST_ID = {1, 5};

    private final Set<Domain> possible = EnumSet.noneOf(Domain.class);
    private final Set<Domain> sure = EnumSet.noneOf(Domain.class);
    private final List<List<Integer>> rabIds = List.of(new ArrayList<>(), new ArrayList<>());

    private int mostDomains;
    private int mostRabs;

    public static int[] ids(YamlNode node) {
        int[] ids =
                node.items(0, 256).stream().mapToInt(id -> id.integer(0, 255)).toArray();
        if (IntStream.of(ids).distinct().count() < ids.length) {
            throw node.error("a RAB ID is given twice");
        }
        return ids;
    }

    FlowScope copy() {
        FlowScope copy = new FlowScope();
        copy.sure.addAll(sure);
        copy.add(this);
        return copy;
    }

    /** Becomes what any one of the branches may have left. */
    void join(List<FlowScope> branches) {
        Stream.of(Domain.values()).forEach(this::close);
        sure.addAll(branches.get(0).sure);
        for (FlowScope branch : branches) {
            sure.retainAll(branch.sure);
            add(branch);
        }
    }

    private void add(FlowScope other) {
        possible.addAll(other.possible);
        for (Domain domain : Domain.values()) {
            other.rabs(domain).forEach(id -> addRab(domain, id));
        }
        mostDomains = Math.max(mostDomains, other.mostDomains);
        mostRabs = Math.max(mostRabs, other.mostRabs);
    }

    public void open(Domain domain) {
        possible.add(domain);
        sure.add(domain);
        mostDomains = Math.max(mostDomains, possible.size());
    }

    public void close(Domain domain) {
        possible.remove(domain);
        sure.remove(domain);
        rabs(domain).clear();
    }

    /** After a step that may or may not have cost the UE its connections. */
    public void mayLoseConnections() {
        sure.clear();
    }

    boolean isEmpty() {
        return possible.isEmpty();
    }

    public boolean isOpen(Domain domain) {
        return possible.contains(domain);
    }

    boolean isSurelyOpen(Domain domain) {
        return sure.contains(domain);
    }

    /** In the order of their set-up. */
    public List<Integer> rabs(Domain domain) {
        return rabIds.get(domain.ordinal());
    }

    /** The lowest ID that is free, or -1. */
    public int freeRabId(Domain domain) {
        return IntStream.range(0, 256)
                .map(i -> (FIRST_ID[domain.ordinal()] + i) % 256)
                .filter(id -> !rabs(domain).contains(id))
                .findFirst()
                .orElse(-1);
    }

    public void addRab(Domain domain, int id) {
        if (!rabs(domain).contains(id)) {
            rabs(domain).add(id);
        }
        mostRabs = Math.max(mostRabs, rabs(Domain.CS).size() + rabs(Domain.PS).size());
    }

    int mostDomains() {
        return mostDomains;
    }

    int mostRabs() {
        return mostRabs;
    }
}
