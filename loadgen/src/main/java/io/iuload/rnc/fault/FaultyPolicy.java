package io.iuload.rnc.fault;

import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;

/** Takes the wrong decision where the profile names the rule that forbids it. */
final class FaultyPolicy extends RncPolicy {
    private final boolean queuesAlways;
    private final boolean retriesAlways;
    private final boolean ignoresServiceHandover;
    private final boolean handsPsOverToGsm;
    private final boolean relocatesOneDomain;
    private final boolean answersFirstDomain;
    private final boolean choosesAlgorithmsAgain;

    FaultyPolicy(RncSettings settings, BrokenRules rules) {
        super(settings);
        queuesAlways = rules.breaks("queued-without-permission");
        retriesAlways = rules.breaks("directed-retry-not-allowed");
        ignoresServiceHandover = rules.breaks("gsm-handover-forbidden");
        handsPsOverToGsm = rules.breaks("gsm-handover-on-ps");
        relocatesOneDomain = rules.breaks("relocation-on-one-domain-only");
        answersFirstDomain = rules.breaks("acknowledged-before-both-domains");
        choosesAlgorithmsAgain = rules.breaks("algorithms-differ-between-domains");
    }

    @Override
    public boolean queuesForSetTime(boolean queuingAllowed) {
        return queuesAlways || super.queuesForSetTime(queuingAllowed);
    }

    @Override
    public boolean triesDirectedRetry(boolean retryAllowed) {
        return retriesAlways || super.triesDirectedRetry(retryAllowed);
    }

    @Override
    public boolean obeysServiceHandover() {
        return !ignoresServiceHandover;
    }

    @Override
    public boolean relocatesBothDomains(boolean toGsm) {
        return !relocatesOneDomain && (handsPsOverToGsm || super.relocatesBothDomains(toGsm));
    }

    @Override
    public boolean awaitsBothDomains(int iuInstances) {
        return !answersFirstDomain && super.awaitsBothDomains(iuInstances);
    }

    @Override
    public boolean keepsAlgorithmsInUse() {
        return !choosesAlgorithmsAgain;
    }
}
