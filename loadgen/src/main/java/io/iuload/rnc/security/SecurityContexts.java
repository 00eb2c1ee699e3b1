package io.iuload.rnc.security;

import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.EncryptionInformationDecoder;
import io.iuload.ranap.IntegrityProtectionInformationDecoder;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Bits;
import org.jspecify.annotations.Nullable;

/**
 * The security of each UE, which has one pair of algorithms for both domains and the keys that came last. A procedure
 * calls {@link #readOffer}, then {@link #refusalCause}, and if there is none, {@link #start}.
 */
public final class SecurityContexts {
    static final int CONFLICT =
            CauseRadioNetwork.CONFLICT_WITH_ALREADY_EXISTING_INTEGRITY_PROTECTION_AND_OR_CIPHERING_INFORMATION;
    private static final int UNSUPPORTED =
            CauseRadioNetwork.REQUESTED_CIPHERING_AND_OR_INTEGRITY_PROTECTION_ALGORITHMS_NOT_SUPPORTED;

    private final UeContexts ues;
    private final RncPolicy policy;
    private final Protection integrity;
    private final Protection encryption;
    private final Bits ueIsProtected;
    private final Bits connectionIsSecured;

    public SecurityContexts(RncSettings settings, RncPolicy policy, UeContexts ues) {
        this.ues = ues;
        this.policy = policy;
        integrity = new Protection(ues.table(), settings.options().find("integrity"), Algorithms.INTEGRITY);
        encryption = new Protection(ues.table(), settings.options().find("encryption"), Algorithms.ENCRYPTION);
        ueIsProtected = ues.table().bits(1);
        connectionIsSecured = ues.connections().bits(1);
    }

    public Protection integrity() {
        return integrity;
    }

    public Protection encryption() {
        return encryption;
    }

    public boolean isIntegrityProtected(int ue) {
        return ueIsProtected.get(ue) != 0;
    }

    public boolean isCiphered(int ue) {
        return encryption.algorithm(ue) != Algorithms.NO_ENCRYPTION;
    }
    /** Returns whether the core node of this connection has started security on it. */
    public boolean isSecured(int connection) {
        return connectionIsSecured.get(connection) != 0;
    }

    public void setSecured(int connection, boolean secured) {
        connectionIsSecured.set(connection, secured ? 1 : 0);
    }

    public void readOffer(
            @Nullable IntegrityProtectionInformationDecoder integrityOffer,
            @Nullable EncryptionInformationDecoder encryptionOffer) {
        integrity.clearOffer();
        encryption.clearOffer();
        if (integrityOffer != null) {
            for (int i = 0; i < integrityOffer.permittedAlgorithms().count(); i++) {
                integrity.permit(integrityOffer.permittedAlgorithms().get(i));
            }
        }
        if (encryptionOffer != null) {
            for (int i = 0; i < encryptionOffer.permittedAlgorithms().count(); i++) {
                encryption.permit(encryptionOffer.permittedAlgorithms().get(i));
            }
        }
    }
    /** Notes that there is no cipher key, so that only "no encryption" can be chosen from the offer. */
    public void noteNoCipherKey() {
        encryption.preferOnly(Algorithms.NO_ENCRYPTION);
    }
    /** Returns why the offer cannot be used for this UE, or {@link Causes#NONE}. */
    public int refusalCause(int ue) {
        if (!integrity.isOffered()) {
            return Causes.NONE;
        }
        if (isFreeToChoose(ue)) {
            boolean possible = integrity.hasPreferred() && (!encryption.isOffered() || encryption.hasPreferred());
            return possible ? Causes.NONE : UNSUPPORTED;
        }
        boolean cipherPermitted =
                encryption.isOffered() ? encryption.permits(encryption.algorithm(ue)) : !isCiphered(ue);
        return integrity.permits(integrity.algorithm(ue)) && cipherPermitted ? Causes.NONE : CONFLICT;
    }
    /** Chooses from the offer, unless the UE already uses algorithms. */
    public void start(int connection) {
        int ue = ues.of(connection);
        if (integrity.isOffered() && isFreeToChoose(ue)) {
            ueIsProtected.set(ue, 1);
            integrity.setAlgorithm(ue, integrity.preferred());
            encryption.setAlgorithm(ue, encryption.isOffered() ? encryption.preferred() : Algorithms.NO_ENCRYPTION);
        }
        setSecured(connection, integrity.isOffered());
    }

    private boolean isFreeToChoose(int ue) {
        return !isIntegrityProtected(ue) || !policy.keepsAlgorithmsInUse();
    }
}
