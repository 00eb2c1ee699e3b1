package io.iuload.ue;

import io.iuload.flow.FlowHistory;
import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.ranap.StringView;
import io.iuload.rnc.UeServingRnc;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Passes what the RNCs tell their UEs to the procedures that it concerns. An RNC knows a UE by its context. */
final class RadioEvents implements UeServingRnc.UeListener {
    private final UeDomainContexts contexts;
    private final NasInbox inbox;
    private final Authentication authentication;
    private final CallControl calls;
    private final Paging paging;
    private final IuRelease release;
    private final RuleBreaches breaches;
    private final FlowHistory history;

    RadioEvents(
            UeDomainContexts contexts,
            NasInbox inbox,
            Authentication authentication,
            CallControl calls,
            Paging paging,
            IuRelease release,
            RuleBreaches breaches,
            FlowHistory history) {
        this.contexts = contexts;
        this.inbox = inbox;
        this.authentication = authentication;
        this.calls = calls;
        this.paging = paging;
        this.release = release;
        this.breaches = breaches;
        this.history = history;
    }

    @Override
    public void onPaging(UeServingRnc rnc, Domain domain, long imsi) {
        paging.onPaging(rnc, domain, imsi);
    }

    @Override
    public void onMessage(int context, boolean sent, DirectBuffer pdu, int offset, int length) {
        history.onMessage(
                contexts.owner(context), sent, Contexts.domain(context).ordinal(), pdu, offset, length);
    }

    @Override
    public void onPduKeptAsEvidence(int context) {
        breaches.attributeKeptPdu(context);
    }

    @Override
    public void onNas(int context, StringView nas) {
        inbox.onNas(context, nas);
    }

    @Override
    public boolean hasKeys(int context, StringView integrityKey, @Nullable StringView cipherKey) {
        return authentication.checkKeys(context, integrityKey, cipherKey);
    }

    @Override
    public void onSecured(int context) {
        authentication.onSecured(context);
    }

    @Override
    public void onRabsAssigned(int context) {
        paging.onServed(context);
        calls.onChannel(context);
    }

    @Override
    public void onReleased(int context, int cause, boolean commanded) {
        release.onReleased(context, cause, commanded);
    }
}
