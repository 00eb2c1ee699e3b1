package io.iuload.ue;

import io.iuload.flow.FlowHistory;
import io.iuload.metrics.Catalog;
import io.iuload.rnc.RncStatistics;

/** Counts the rules that the core breaks, and notes which UE's flow each kept PDU belongs to. */
final class RuleBreaches {
    final Catalog.Rule malformedNas;
    final Catalog.Rule keysNotThoseAgreed;

    private final RncStatistics census;
    private final FlowHistory history;
    private final UeDomainContexts contexts;

    RuleBreaches(Catalog catalog, RncStatistics census, FlowHistory history, UeDomainContexts contexts) {
        this.census = census;
        this.history = history;
        this.contexts = contexts;
        malformedNas = catalog.rule("malformed-nas", "TS 24.008, 8.5");
        keysNotThoseAgreed = catalog.rule("keys-not-those-agreed", "TS 33.102, 6.4.5");
    }

    /** The PDU that is being handled breaks the rule. */
    void count(int context, Catalog.Rule rule) {
        if (census.reportViolation(rule)) {
            attributeKeptPdu(context);
        }
    }

    void attributeKeptPdu(int context) {
        if (contexts.isConnected(context)) {
            history.attribute(contexts.owner(context));
        }
    }
}
