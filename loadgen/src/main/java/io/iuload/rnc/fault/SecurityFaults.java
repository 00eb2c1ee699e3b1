package io.iuload.rnc.fault;

import io.iuload.ranap.IeId;
import io.iuload.ranap.IntegrityProtectionAlgorithm;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.security.SecurityContexts;
import io.iuload.rnc.state.UeContexts;

/** Breaks the rules on the choice of algorithms and keys. */
public final class SecurityFaults implements FaultGroup {
    private static final int INTEGRITY = IeId.CHOSEN_INTEGRITY_PROTECTION_ALGORITHM;
    private static final int ENCRYPTION = IeId.CHOSEN_ENCRYPTION_ALGORITHM;
    private static final int[] AFTER_INTEGRITY = {ENCRYPTION, IeId.CRITICALITY_DIAGNOSTICS};
    private static final int[] AFTER_ENCRYPTION = {IeId.CRITICALITY_DIAGNOSTICS};

    private final UeContexts ues;
    private final SecurityContexts security;

    public SecurityFaults(UeContexts ues, SecurityContexts security) {
        this.ues = ues;
        this.security = security;
    }

    @Override
    public void register(FaultRegistry faults) {
        faults.edit(
                "chosen-integrity-mismatch",
                MessageType.RELOCATION_REQUEST_ACKNOWLEDGE,
                message -> removeOrAdd(message, INTEGRITY, AFTER_INTEGRITY));
        faults.edit(
                "chosen-encryption-mismatch",
                MessageType.SECURITY_MODE_COMPLETE,
                message -> removeOrAdd(message, ENCRYPTION, AFTER_ENCRYPTION));
        faults.edit("algorithm-not-permitted", MessageType.SECURITY_MODE_COMPLETE, SecurityFaults::chooseNoValue);
        faults.before(
                "old-key-accepted",
                MessageType.SECURITY_MODE_COMMAND,
                connection -> security.setSecured(connection, false));
    }

    private void removeOrAdd(OutgoingMessage message, int ieId, int[] followingIeIds) {
        if (message.has(ieId)) {
            message.remove(ieId);
            return;
        }
        int ue = ues.of(message.connection());
        message.draft()
                .securityModeComplete()
                .protocolIes()
                .chosenIntegrityProtectionAlgorithm(security.integrity().algorithm(ue))
                .chosenEncryptionAlgorithm(security.encryption().algorithm(ue));
        message.addFromDraft(ieId, followingIeIds);
    }

    private static void chooseNoValue(OutgoingMessage message) {
        message.draft()
                .securityModeComplete()
                .protocolIes()
                .chosenIntegrityProtectionAlgorithm(IntegrityProtectionAlgorithm.NO_VALUE);
        message.replaceFromDraft(INTEGRITY);
    }
}
