package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.iu.UnexpectedMessages;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Meter;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import io.iuload.profile.Checks;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.state.RncListener.ProtocolError;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import org.agrona.concurrent.UnsafeBuffer;

/** Counts, for one worker, the RANAP procedures of its RNCs and the rules that the core breaks. */
public final class RncStatistics {
    /** This is the PDU that is being handled. */
    final UnsafeBuffer currentPdu = new UnsafeBuffer(0, 0);

    public final UnexpectedMessages unexpected;

    private final Supplier<Meter> meter;
    private final BitSet rulesOff = new BitSet();
    private final int[] procedures = new int[MessageType.UNKNOWN.ordinal()];
    private final Map<ProtocolError, Catalog.Rule> rules = new EnumMap<>(ProtocolError.class);

    public RncStatistics(Catalog catalog, Supplier<Meter> meter) {
        this.meter = meter;
        unexpected = new UnexpectedMessages(catalog, () -> meter.get().current());
        procedures[MessageType.RESET.ordinal()] = catalog.procedure("reset");
        procedures[MessageType.INITIAL_UE_MESSAGE.ordinal()] = catalog.procedure("initial-ue-message");
        procedures[MessageType.COMMON_ID.ordinal()] = catalog.procedure("common-id");
        procedures[MessageType.SECURITY_MODE_COMMAND.ordinal()] = catalog.procedure("security-mode-control");
        procedures[MessageType.RAB_ASSIGNMENT_REQUEST.ordinal()] = catalog.procedure("rab-assignment");
        procedures[MessageType.IU_RELEASE_COMMAND.ordinal()] = catalog.procedure("iu-release");
        procedures[MessageType.ERROR_INDICATION.ordinal()] = catalog.procedure("error-indication");
        rules.put(ProtocolError.MALFORMED_SCCP, catalog.rule("malformed-sccp", "6"));
        rules.put(ProtocolError.TRANSFER_SYNTAX, catalog.rule("transfer-syntax-error", "10.2"));
        rules.put(ProtocolError.ABSTRACT_SYNTAX, catalog.rule("abstract-syntax-error", "10.3"));
        rules.put(ProtocolError.MISDIRECTED, catalog.rule("message-not-for-the-rnc", "10.4"));
    }

    /** Call once the catalog has all its rules. */
    public void applyChecks(Checks checks, Catalog catalog) {
        checks.requireKnown(catalog.ruleNames());
        catalog.rules().forEach(rule -> rulesOff.set(rule.index(), !checks.isOn(rule.name())));
    }

    ProcedureStats stats(MessageType request) {
        return meter.get().current().procedure(procedures[request.ordinal()]);
    }

    /** Counts a procedure that has no response time, because the core starts it or does not answer it. */
    void count(MessageType request, int cause) {
        stats(request).attempt();
        stats(request).end(cause == Causes.NONE ? Outcome.SUCCEEDED : Outcome.FAILED, cause);
    }

    /** Counts the error, and returns whether the PDU was kept as evidence of a broken rule. */
    boolean onProtocolError(ProtocolError error) {
        Catalog.Rule rule = rules.get(error);
        if (rule == null) {
            unexpected.count(UnexpectedMessages.typeOf(currentPdu, 0, currentPdu.capacity()), Reason.UNKNOWN_PROCEDURE);
        }
        return rule != null && reportViolation(rule);
    }

    /** Counts a breach with the PDU being handled, and returns whether that was kept. */
    public boolean reportViolation(Catalog.Rule rule) {
        return !rulesOff.get(rule.index()) && meter.get().countViolation(rule, currentPdu, 0, currentPdu.capacity());
    }
}
